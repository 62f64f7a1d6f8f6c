import { isA, type Params, setParam } from '../../../../src/core/driver-kit.js';
import { isHash, originals } from './values.js';

function shallowCopy(value: object): object {
  if (Array.isArray(value) || isA(value, Set)) return [...value];
  if (isA(value, Map)) return Object.fromEntries(value);
  return isHash(value) ? { ...value } : {};
}

/** Whether a value is a list or a hash to a template. Anything else is text or an object. */
function isCollection(value: unknown): value is object {
  return Array.isArray(value) || isHash(value) || isA(value, Map) || isA(value, Set);
}

/**
 * A template may change any list or hash, and must see the change through every name that it has
 * for it. The caller's data must stay as it is. So the first change makes a copy, which from then
 * on is read in place of the original.
 */
export class Copies {
  /** For an instance of a class, the copy holds only what was assigned to it. */
  byOriginal: Map<unknown, object> | undefined = undefined;
  private owned: WeakSet<object> | undefined = undefined;
  private exported: Map<unknown, unknown> | undefined = undefined;

  /** Says that the template made a value, so that it needs no copy. */
  own<Value extends object>(value: Value): Value {
    this.owned ??= new WeakSet();
    this.owned.add(value);
    return value;
  }

  /** The value as the template sees it. A Map is a hash, and a Set is a list. */
  current(value: unknown): unknown {
    if (Array.isArray(value)) return this.byOriginal?.get(value) ?? value;
    if (isA(value, Map) || isA(value, Set)) return this.writable(value);
    const copy = this.byOriginal?.get(value);
    return copy && isCollection(value) ? copy : value;
  }

  writable(value: object): object {
    this.exported = undefined;
    if (this.owned?.has(value)) return value;
    this.byOriginal ??= new Map();
    const known = this.byOriginal.get(value);
    if (known) return known;
    const copy = this.own(shallowCopy(value));
    this.byOriginal.set(value, copy);
    originals.set(copy, value);
    return copy;
  }

  /** The value for code outside the template, with the changes at every depth. */
  resolved(value: unknown): unknown {
    if (!this.byOriginal || !(Array.isArray(value) || isHash(value))) return value;
    this.exported ??= new Map();
    const { exported } = this;
    if (exported.has(value)) return exported.get(value);
    const current = this.current(value) as Params;
    let result = current;
    exported.set(value, result);
    for (const [key, item] of Object.entries(current)) {
      const resolved = this.resolved(item);
      if (Object.is(resolved, item)) continue;
      if (result === current) result = shallowCopy(current) as Params;
      setParam(result, key, resolved);
    }
    exported.set(value, result);
    return result;
  }
}
