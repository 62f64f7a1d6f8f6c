/** Whose property a name is. `undefined` stands for none that a template may read. */
type MemberKind = 'own' | 'class' | 'builtIn' | undefined;

/** Methods of lists, Sets, Maps, dates and iterators that would change the caller's data. */
const CHANGING =
  /^(?:add|clear|copyWithin|delete|fill|next|pop|push|return|reverse|shift|sort|splice|throw|unshift|set(?:[A-Z].*)?)$/;

const builtInPrototypes = new WeakMap<object, boolean>();

function isNativeCode(callable: object): boolean {
  return /\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(callable));
}

function isBuiltIn(prototype: object): boolean {
  let known = builtInPrototypes.get(prototype);
  if (known === undefined) {
    const maker: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
    known = typeof maker === 'function' && isNativeCode(maker);
    builtInPrototypes.set(prototype, known);
  }
  return known;
}

/** `Object.prototype` or `Function.prototype`, of whichever realm. */
function isFoundation(prototype: object): boolean {
  const isLast = Object.getPrototypeOf(prototype) === null;
  return (isLast || typeof prototype === 'function') && isBuiltIn(prototype);
}

/** Tells the members of users' classes from those of JavaScript's own. */
export function memberKind(owner: unknown, name: string): MemberKind {
  if (Object.hasOwn(owner as object, name)) {
    const leadsToClass = name === 'constructor' && typeof Object(owner)[name] === 'function';
    return leadsToClass ? undefined : 'own';
  }
  if (name === 'constructor' || !(name in Object(owner))) return undefined;
  let prototype: object | null = Object.getPrototypeOf(owner);
  while (prototype && !Object.hasOwn(prototype, name)) prototype = Object.getPrototypeOf(prototype);
  // No prototype has it, yet it is there: a proxy answers for it.
  if (!prototype) return 'own';
  if (isFoundation(prototype)) return undefined;
  return isBuiltIn(prototype) ? 'builtIn' : 'class';
}

/** Whether a function is a method of JavaScript's own that changes its owner, such as `pop`. */
export function changesOwner(method: { name: string }): boolean {
  return CHANGING.test(method.name) && isNativeCode(method);
}
