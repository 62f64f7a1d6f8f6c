/** Whose property a name is. `undefined` stands for none that a template may read. */
type MemberKind = 'own' | 'class' | 'builtIn' | undefined;

const builtInPrototypes = new WeakMap<object, boolean>();

function isBuiltIn(prototype: object): boolean {
  let known = builtInPrototypes.get(prototype);
  if (known === undefined) {
    const maker: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
    const code = typeof maker === 'function' ? Function.prototype.toString.call(maker) : '';
    known = /\{\s*\[native code\]\s*\}$/.test(code);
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
