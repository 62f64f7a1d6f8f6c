import { RenderError } from '../errors.js';
import { asTemplateError } from '../failures.js';
import type { Place } from '../source.js';
import { excuse, isPromise } from './params.js';
import { lateFailure } from './pending.js';
import { currentRender } from './render.js';

// A promise that a helper or a method gives can be printed, in an async render, and nothing else.

/** Throws if the value is a promise. `user` is what needs the value now, such as "A condition". */
export function refusePromise(value: unknown, user: string): void {
  if (!isPromise(value)) return;
  excuse(value);
  throw new RenderError(
    `${user} was given a promise, which can only be printed. Await it before the render, or make it a param`,
  );
}

/** Gives a marker, to be put in the page as it is, for what `print` makes of the promised value. */
export function printLater(
  promise: PromiseLike<unknown>,
  print: (value: unknown) => string,
  place?: Place,
): string {
  excuse(promise);
  const render = currentRender();
  const pending = render?.isAsync ? render.scope.pending : undefined;
  if (render?.scope.pending && !pending) {
    throw new RenderError('A promise cannot be printed by a block that runs after an await');
  }
  if (!render || !pending) {
    const advice = 'Use outputAsync(), fillAsync() or stream()';
    throw new RenderError(`A promise cannot be printed by a synchronous call. ${advice}`);
  }
  const origin = render.originAt(place);
  const parts = Promise.resolve(promise)
    .then(render.bind((value) => pending.split(print(value))))
    .catch((thrown) => Promise.reject(lateFailure(asTemplateError(thrown), origin)));
  return pending.defer(undefined, parts, origin.place);
}
