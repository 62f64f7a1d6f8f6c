import type { Callable } from '../engine.js';
import type { Context } from './context.js';
import { atOnce, keptWithin, type Soon } from './waiting.js';

const SOON = Symbol('the macro, for a caller that can wait');

export interface Macro extends Callable {
  [SOON](args: unknown[]): Soon<unknown>;
}

export function isMacro(value: unknown): value is Macro {
  return typeof value === 'function' && SOON in value;
}

export function callMacro(macro: Macro, args: unknown[]): Soon<unknown> {
  return macro[SOON](args);
}

function applied(body: Callable, args: unknown[]): unknown {
  return body(...args);
}

/** Counts a macro's calls against the limits. The body of a `call` block is one without a name. */
export function macro({ job }: Context, name: string | undefined, body: Callable): Macro {
  const { run } = job;
  const soon = (args: unknown[]): Soon<unknown> =>
    name === undefined
      ? body(...args)
      : keptWithin(run, name, run.within(name, applied, body, args));
  const made = (...args: unknown[]): unknown => atOnce(soon(args), 'A macro or a call block');
  made[SOON] = soon;
  return made;
}
