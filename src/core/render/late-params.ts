import { RenderError } from '../errors.js';
import { asTemplateError } from '../failures.js';
import type { Params } from '../template.js';
import type { Soon } from './layouts.js';
import type { Page } from './page.js';
import {
  assignParams,
  excuse,
  isPromise,
  promisedNames,
  setLazyParam,
  setParam,
} from './params.js';
import type { Pending } from './pending.js';
import type { Scope } from './scope.js';
import { Slots } from './slots.js';

// How an async render waits for params that are promises.

async function settle(page: Page, params: Params, name: string): Promise<void> {
  try {
    setParam(params, name, await params[name]);
  } catch (cause) {
    const fail = (): never => {
      const reason = `The param "${name}" was rejected: ${asTemplateError(cause).reason}`;
      throw new RenderError(reason, { cause });
    };
    // A template is free not to use a local.
    if (page.optionalParams.includes(name)) setLazyParam(params, name, fail);
    else fail();
  }
}

/** Puts its value in the place of each promise. Gives nothing if there is none. */
export function settleParams(page: Page, params: Params): Promise<unknown> | undefined {
  const names = promisedNames(params);
  if (names.length === 0) return undefined;
  return Promise.all(names.map((name) => settle(page, params, name)));
}

/** For a schema, which will read them all anyway. */
export function readGetters(params: Params): void {
  for (const name of promisedNames(params, true)) setParam(params, name, excuse(params[name]));
}

/**
 * A getter is not run until the template reads it, and by then the engine cannot wait. So if one
 * gives a promise, that render is dropped, and another starts once the value is there.
 */
export function renderOverGetters(
  page: Page,
  params: Params,
  scope: Scope,
  render: (params: Params, scope: Scope) => Soon,
): Soon {
  const getters = promisedNames(params, true);
  if (getters.length === 0) return render(params, scope);
  const watched = assignParams({}, params);
  let isBlocked = false;
  for (const name of getters) {
    setLazyParam(watched, name, () => {
      const value = params[name];
      if (!isPromise(value)) return value;
      setParam(params, name, excuse(value));
      isBlocked = true;
      throw new RenderError(`The param "${name}" is not ready`);
    });
  }
  const pending = scope.pending as Pending;
  const own = {
    ...scope,
    pending: pending.inner(),
    slots: scope.isComponent ? scope.slots : new Slots(),
  };
  const again = async (): Promise<string> => {
    await settleParams(page, params);
    return renderOverGetters(page, params, scope, render);
  };
  const onText = (text: string): Soon => (isBlocked ? again() : pending.adopt(own.pending, text));
  const onFailure = (thrown: unknown): Soon => {
    if (isBlocked) return again();
    throw thrown;
  };
  let output: Soon;
  try {
    output = render(watched, own);
  } catch (thrown) {
    return onFailure(thrown);
  }
  return typeof output === 'string' ? onText(output) : output.then(onText, onFailure);
}
