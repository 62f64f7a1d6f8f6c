import { excuse, isPromise, RenderError } from '../../../src/core/driver-kit.js';
import type { Steps } from '../engine.js';

// Liquid runs its generators either never waiting or always. Here they wait only for a promise.

export type Soon<Value> = Value | Promise<Value>;

export interface Waiter {
  readonly sync: boolean;
  /** As `promise.then`, but goes on as part of the same render. */
  after<Value, Result>(
    promise: Promise<Value>,
    next: (value: Value) => Soon<Result>,
    fail?: (thrown: unknown) => Soon<Result>,
  ): Promise<Result>;
}

/** A generator that has nothing left to do but return, at a fraction of the cost. */
class Finished implements IterableIterator<unknown> {
  readonly done = true;

  constructor(readonly value: unknown) {}

  next(): IteratorResult<unknown> {
    return this;
  }

  return(): IteratorResult<unknown> {
    return this;
  }

  throw(thrown: unknown): never {
    throw thrown;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

export function isSteps(value: unknown): value is Steps {
  if (typeof value !== 'object' || value === null) return false;
  const steps = value as Steps;
  return (
    typeof steps.next === 'function' &&
    typeof steps.throw === 'function' &&
    typeof steps.return === 'function'
  );
}

export function cannotWait(promise: unknown, what: string): RenderError {
  excuse(promise);
  return new RenderError(
    `${what} is a promise, which a synchronous call cannot wait for. Use outputAsync(), fillAsync() or stream()`,
  );
}

function runFrom(first: IteratorResult<unknown>, steps: Steps, waiter: Waiter): unknown {
  let step = first;
  while (!step.done) {
    let value: unknown;
    try {
      value = settle(step.value, waiter);
    } catch (thrown) {
      step = steps.throw(thrown);
      continue;
    }
    if (value instanceof Promise) return runAfter(value, steps, waiter);
    step = steps.next(value);
  }
  return settle(step.value, waiter);
}

function runAfter(promise: Promise<unknown>, steps: Steps, waiter: Waiter): Promise<unknown> {
  return waiter.after(
    promise,
    (value) => runFrom(steps.next(value), steps, waiter),
    (thrown) => runFrom(steps.throw(thrown), steps, waiter),
  );
}

/** The result of whatever a part of Liquid has given: at once, or else as a `Promise`. */
export function settle(given: unknown, waiter: Waiter): unknown {
  if (typeof given !== 'object' || given === null) return given;
  if (given instanceof Finished) return given.value;
  if (isSteps(given)) return runFrom(given.next(), given, waiter);
  if (!isPromise(given)) return given;
  if (waiter.sync) throw cannotWait(given, 'The result of a filter or a tag');
  return Promise.resolve(given);
}

function* changeLater(given: unknown, change: (value: unknown) => unknown): Steps {
  return change(yield given);
}

export function stepsTo(result: Soon<string>): Steps {
  if (result instanceof Promise) return changeLater(result, (text) => text);
  return new Finished(result) as IterableIterator<unknown> as Steps;
}

/** Changes a result that Liquid may still have to wait for. */
export function onceKnown(given: unknown, change: (value: unknown) => unknown): unknown {
  return isSteps(given) || isPromise(given) ? changeLater(given, change) : change(given);
}
