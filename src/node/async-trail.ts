import { AsyncLocalStorage } from 'node:async_hooks';
import type { AsyncTrail } from '../core/host.js';

/*
 * Following a component past an `await` slows every promise of the process, so that starts only
 * once so many renders are unfinished that they may well be a cycle.
 */
const SUSPICIOUSLY_MANY = 2000;
const storage = new AsyncLocalStorage<object>();
let unfinished = 0;

function finish(): void {
  if (--unfinished === 0) storage.disable();
}

export const asyncTrail: AsyncTrail = {
  run: (value, call) => (unfinished > SUSPICIOUSLY_MANY ? storage.run(value, call) : call()),
  current: () => (unfinished > 0 ? storage.getStore() : undefined),
  watch(result) {
    unfinished++;
    result.then(finish, finish);
  },
};
