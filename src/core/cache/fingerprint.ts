import { isPlainObject } from '../../../config/values.js';

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** Options are shallow. Below this lies users' data, which may be large or hold cycles. */
const DEPTH_COMPARED = 6;

export function identityOf(value: object): number {
  if (!identities.has(value)) identities.set(value, ++lastIdentity);
  return identities.get(value) as number;
}

/** A cache key for a piece of config: plain data by its content, all else by its identity. */
export function fingerprint(value: unknown, depth = 0): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value instanceof URL || value instanceof RegExp) return `<${JSON.stringify(String(value))}>`;
  if (Object(value) !== value) return String(value);
  if (depth < DEPTH_COMPARED && Array.isArray(value)) {
    return `[${value.map((item) => fingerprint(item, depth + 1))}]`;
  }
  if (depth < DEPTH_COMPARED && isPlainObject(value)) {
    return `{${Object.entries(value).map(
      ([key, item]) => `${JSON.stringify(key)}:${fingerprint(item, depth + 1)}`,
    )}}`;
  }
  return `#${identityOf(value as object)}`;
}
