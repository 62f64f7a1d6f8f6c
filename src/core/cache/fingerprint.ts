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
  if (typeof value === 'string') return `${value.length}"${value}`;
  if (Object(value) !== value) return String(value);
  if (depth < DEPTH_COMPARED && isPlainObject(value)) {
    let text = '{';
    for (const key in value) text += `${key.length}"${key}:${fingerprint(value[key], depth + 1)},`;
    return `${text}}`;
  }
  if (depth < DEPTH_COMPARED && Array.isArray(value)) {
    return `[${value.map((item) => fingerprint(item, depth + 1))}]`;
  }
  if (value instanceof URL || value instanceof RegExp) return `<${fingerprint(String(value))}>`;
  return `#${identityOf(value as object)}`;
}
