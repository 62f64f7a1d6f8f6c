import { isA } from '../../../config/values.js';
import { ready, toText } from '../../perl/values.js';

/** Whether `object[key]` can give nothing of JavaScript's own, for a plain object or an instance. */
export function isSafeToReadDirectly(key: string): boolean {
  return !(key in Object.prototype);
}

/** Prototypes whose members lead to code or change a list. This knows those of other realms too. */
function isBuiltInPrototype(prototype: object): boolean {
  if (typeof prototype === 'function' || Array.isArray(prototype)) return true;
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf');
}

/** The object's own data, and the getters and methods of its class. Nothing of JavaScript's. */
export function readProperty(object: unknown, key: string | number): unknown {
  if (typeof object !== 'object' || object === null) return undefined;
  const members = object as Record<string | number, unknown>;
  if (Object.hasOwn(object, key)) return members[key];
  if (key === 'constructor') return undefined;
  let prototype = Object.getPrototypeOf(ready(object));
  while (prototype !== null && !Object.hasOwn(prototype, key)) {
    prototype = Object.getPrototypeOf(prototype);
  }
  // A proxy may give what no prototype has.
  return prototype !== null && isBuiltInPrototype(prototype) ? undefined : members[key];
}

const NO_MEMBERS: readonly string[] = [];
const membersByPrototype = new WeakMap<object, readonly string[]>();

/** The names of the getters and methods that `readProperty` finds in the class of an object. */
export function classMembersOf(object: object): readonly string[] {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === Object.prototype || prototype === null) return NO_MEMBERS;
  let members = membersByPrototype.get(prototype);
  if (!members) {
    const own = isBuiltInPrototype(prototype) ? [] : Object.getOwnPropertyNames(prototype);
    members = [...classMembersOf(prototype), ...own.filter((key) => key !== 'constructor')];
    membersByPrototype.set(prototype, members);
  }
  return members;
}

/** One step of a path: a property, or the result of a method. A Map is read by its keys. */
export function callMember(object: unknown, key: unknown, args: readonly unknown[]): unknown {
  const name = toText(key);
  const value = isA(object, Map) ? object.get(name) : readProperty(object, name);
  return typeof value === 'function' ? value.apply(object, args) : value;
}
