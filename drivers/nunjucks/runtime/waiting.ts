import { type RenderContext, RenderError } from '../../../src/core/driver-kit.js';
import type { Callback } from '../engine.js';

/*
 * How a render waits for an async filter or extension. Whatever cannot finish at once gives a
 * `Paused`, and so does everything around it. The render is resumed from the outside in, so each
 * include is entered again, and an error leaves it as it would have without the pause.
 */

export class Paused<Result = unknown> {
  constructor(
    /** Fulfilled once `resume` may be called. It is never rejected. */
    readonly ready: Promise<unknown>,
    readonly resume: () => Soon<Result>,
  ) {}
}

export type Soon<Result = string> = Result | Paused<Result>;

type Steps<Result> = Generator<unknown, Result, unknown>;

/** Runs a generator as far as it can go. Each value that it yields comes back once it is ready. */
export function advance<Result>(steps: Steps<Result>, first = steps.next()): Soon<Result> {
  let step = first;
  while (!step.done && !(step.value instanceof Paused)) step = steps.next(step.value);
  if (step.done) return step.value;
  const { ready, resume } = step.value as Paused;
  return new Paused(ready, (): Soon<Result> => {
    let value: unknown;
    try {
      value = resume();
    } catch (thrown) {
      return advance(steps, steps.throw(thrown));
    }
    return advance<Result>(steps, { done: false, value });
  });
}

export function stepwise<Args extends unknown[], Result>(
  body: (...args: Args) => Steps<Result>,
): (...args: Args) => Soon<Result> {
  return (...args) => advance(body(...args));
}

export function andThen<Value, Result>(
  value: Soon<Value>,
  next: (value: Value) => Result,
): Soon<Result> {
  if (!(value instanceof Paused)) return next(value);
  return new Paused(value.ready, () => andThen(value.resume(), next));
}

/** Takes what `run.within` gave, and has it resumed within the same include. */
export function keptWithin<Result>(
  run: Pick<RenderContext, 'within'>,
  name: string,
  result: Soon<Result>,
): Soon<Result> {
  if (typeof result === 'string' || !(result instanceof Paused)) return result;
  return new Paused(result.ready, () => keptWithin(run, name, run.within(name, result.resume)));
}

/** The value that `start` gives its callback, now or later. */
export function calledBack(start: (done: Callback) => void): Soon<unknown> {
  let outcome: (() => unknown) | undefined;
  let wake: (() => void) | undefined;
  start((error, value) => {
    outcome ??= (): unknown => {
      if (error) throw error;
      return value;
    };
    wake?.();
  });
  if (outcome) return outcome();
  const ready = new Promise<void>((resolve) => {
    wake = resolve;
  });
  return new Paused(ready, () => outcome?.());
}

/** Waits for several texts at once. */
export function joined(texts: Soon[]): Soon {
  const due: number[] = [];
  let left = 0;
  let wake: (() => void) | undefined;
  const watch = (text: Soon, index: number): void => {
    texts[index] = text;
    if (!(text instanceof Paused)) return;
    left++;
    text.ready.then(() => {
      due.push(index);
      wake?.();
    });
  };
  const goOn = (): Soon => {
    for (const index of due.splice(0)) {
      left--;
      watch((texts[index] as Paused<string>).resume(), index);
    }
    if (left === 0) return texts.join('');
    const ready = new Promise<void>((resolve) => {
      wake = resolve;
    });
    return new Paused(ready, goOn);
  };
  texts.forEach(watch);
  return goOn();
}

/** For text that the application's code asks for without a callback. */
export function atOnce<Result>(result: Soon<Result>, what: string): Result {
  if (!(result instanceof Paused)) return result;
  const reason = 'has an async filter or extension in it, but its caller does not wait';
  throw new RenderError(`${what} ${reason}`);
}

/** Runs to the end. Each stretch between two pauses goes through `enter`. */
export async function finished<Result>(
  first: Soon<Result>,
  enter: (resume: () => Soon<Result>) => Soon<Result>,
): Promise<Result> {
  let result = first;
  while (result instanceof Paused) {
    await result.ready;
    result = enter(result.resume);
  }
  return result;
}
