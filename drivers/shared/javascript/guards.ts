import { excuse, isPromise, refusePromise } from '../../../src/core/driver-kit.js';

type Callback = (...args: unknown[]) => unknown;

/** Throws for a promise, and for one in a list, whose text would be "[object Promise]". */
export function refusePromisesIn(value: unknown, user: string, seen?: Set<unknown>): void {
  refusePromise(value, user);
  if (!Array.isArray(value) || seen?.has(value)) return;
  for (const item of value) excuse(item);
  for (const item of value) {
    if (typeof item === 'object') refusePromisesIn(item, user, (seen ?? new Set()).add(value));
  }
}

/** The same function, whose results are shown to `check`. */
function watched(callback: unknown, check: (result: unknown) => void): unknown {
  if (typeof callback !== 'function') return callback;
  return new Proxy(callback as Callback, {
    apply(target, self, args): unknown {
      const result = Reflect.apply(target, self, args);
      check(result);
      return result;
    },
  });
}

/** Whether the last `?.` that `startChain` saw has cut its chain short. */
let isCutShort = false;

/** What the code that `guardPromises` has edited calls: one function for each kind of `Use`. */
export const guards = {
  keep: excuse,

  value(value: unknown, user: string): unknown {
    refusePromise(value, user);
    return value;
  },

  text(value: unknown, user: string): unknown {
    refusePromisesIn(value, user);
    return value;
  },

  /** A promise's own members, such as `then`, can be read. */
  member(value: unknown, name: string | undefined): unknown {
    const isOwn = isPromise(value) && name !== undefined && name in value;
    if (!isOwn) refusePromise(value, name ? `The member "${name}"` : 'A member');
    return excuse(value);
  },

  predicate(callback: unknown, user: string): unknown {
    refusePromise(callback, user);
    return watched(callback, (result) => refusePromise(result, user));
  },

  callback: (callback: unknown): unknown => watched(callback, excuse),

  startChain(value: unknown): unknown {
    isCutShort = value === undefined || value === null;
    return value;
  },

  continueChain(value: unknown): unknown {
    if (isCutShort || (value !== undefined && value !== null)) return value;
    throw new TypeError(`Cannot read properties of ${value}`);
  },
};
