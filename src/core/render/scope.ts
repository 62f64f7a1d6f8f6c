import { AsyncLocalStorage } from 'node:async_hooks';
import type { Pending } from './pending.js';
import type { Profile } from '../profile.js';
import type { LoadOptions } from '../types.js';

/** What a render or a component inherits from the render that it is part of. */
export interface Caller {
  readonly app: unknown;
  readonly signal: AbortSignal | undefined;
  /** Where to leave a result that is still to come. A synchronous render has none. */
  readonly pending: Pending | undefined;
  /** The number of components around this point. */
  readonly depth: number;
  /** Whether it renders for a component, and so gets no default layout. */
  readonly isComponent: boolean;
  /** What the whole render has used of `limits.expansion`. */
  readonly budget: { spent: number };
  /** The profile whose components are in force, which a page hands down to what it embeds. */
  readonly profile: Profile | undefined;
  /** The options of the page's load that also hold for the loads of its components. */
  readonly options: LoadOptions | undefined;
}

/*
 * A component may render through the `Templates` instead of its context, and such a render is told
 * nothing. To stop a cycle all the same, the running component is remembered here. Following it
 * past an `await` slows every promise of the process, so that starts only once so many components
 * are unfinished that they may well be a cycle.
 */
const SUSPICIOUSLY_MANY = 2000;
const pastAwait = new AsyncLocalStorage<Caller>();
let onStack: Caller | undefined;
let unfinished = 0;

/** Calls a component, so that the renders that it starts count as lying inside it. */
export function runAs<Result>(caller: Caller, call: () => Result): Result {
  const before = onStack;
  onStack = caller;
  try {
    return unfinished > SUSPICIOUSLY_MANY ? pastAwait.run(caller, call) : call();
  } finally {
    onStack = before;
  }
}

export function countAsUnfinished(result: Promise<unknown>): void {
  const finish = (): void => {
    if (--unfinished === 0) pastAwait.disable();
  };
  unfinished++;
  result.then(finish, finish);
}

/** The caller of a render that was started through `Templates` or a `Template` of its own. */
export function outermostCaller(): Caller {
  const around = onStack ?? pastAwait.getStore();
  return {
    app: undefined,
    signal: undefined,
    pending: undefined,
    depth: around?.depth ?? 0,
    isComponent: onStack !== undefined,
    budget: around?.budget ?? { spent: 0 },
    profile: undefined,
    options: undefined,
  };
}
