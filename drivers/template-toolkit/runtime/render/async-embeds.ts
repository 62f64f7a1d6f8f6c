import {
  assertSettled,
  assertTestable,
  holdsPending,
  type TemplateError,
} from '../../../../src/core/driver-kit.js';
import { isHash } from '../values/values.js';

/* With the component's result there would have been no error, so a CATCH would be a wrong page. */
const misuses = new WeakSet<object>();

function noting(assert: typeof assertSettled, value: unknown, user: string): void {
  try {
    assert(value, user);
  } catch (error) {
    misuses.add(error as object);
    throw error;
  }
}

/** Gives the value, unless it holds the marker of an async embed. */
export function settled<Value>(value: Value, user: string): Value {
  if (holdsPending(value)) noting(assertSettled, value, user);
  return value;
}

/** Gives the value, unless its truth depends on the result of an async embed. */
export function testable<Value>(value: Value, user: string): Value {
  if (holdsPending(value)) noting(assertTestable, value, user);
  return value;
}

/** Looks at every depth of lists and hashes. */
export function assertAllSettled(value: unknown, user: string): void {
  const values = new Set([value]);
  for (const each of values) {
    if (!Array.isArray(each) && !isHash(each)) settled(each, user);
    else for (const item of Object.values(each)) values.add(item);
  }
}

/** Whether TRY and the ERROR option may handle an error. */
export function isCatchable(error: TemplateError): boolean {
  return !error.limit && !misuses.has(error);
}
