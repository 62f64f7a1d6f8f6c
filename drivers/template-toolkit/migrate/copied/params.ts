import { addMethods, DATA, RULES, USES } from './data.js';
import { argumentOf, PLUGIN, shown, viewOn } from './view.js';
import type { Virtual } from './virtual.js';

export const MODULE = import.meta.url;

type Params = Record<string, unknown>;

export interface Settings extends Partial<Record<keyof typeof USES, readonly string[]>> {
  readonly escapes: boolean;
  readonly hidesPrivate: boolean;
  /** The params that the templates read. */
  readonly variables: readonly string[];
  /** Those of them that are written with brackets. */
  readonly functions: readonly string[];
  /** Helpers, which a param of the same name replaces. */
  readonly helpers: readonly string[];
  /** The names by which the templates read the variables that the new engine cannot spell. */
  readonly aliases?: Readonly<Record<string, string>>;
}

/** Getters and functions that show a param already. */
const SHOWING = new WeakSet<object>();

function descriptorFor(params: Params, name: string, isCalled: boolean): PropertyDescriptor {
  const own = DATA.hides(name) ? {} : (Object.getOwnPropertyDescriptor(params, name) ?? {});
  if (SHOWING.has(own.get ?? own.value)) return own;
  const read = (...args: unknown[]): unknown => {
    const value = own.get ? own.get.call(params) : own.value;
    if (!isCalled && typeof value === 'function' && USES.callable.has(name))
      return viewOn(value.bind(params), PLUGIN);
    return shown(DATA.evaluate(value, params, args.map(argumentOf)), name);
  };
  if (!isCalled && !own.get && typeof own.value !== 'function')
    return { value: read(), writable: true };
  SHOWING.add(read);
  return isCalled ? { value: read, writable: true } : { get: read };
}

/**
 * Makes `viewOf(params)`, which shows the params to the new templates as Template Toolkit saw
 * them: "0" is false, booleans and fractions print as in Perl, a Map is a hash, a hash loops as its
 * pairs, a method without arguments is its result, and a call of what is missing gives nothing.
 * With a second argument it writes into that object, which may be the params themselves.
 */
export function viewing(
  settings: Settings,
  virtual: readonly Virtual[] = [],
): (params: Params, into?: Params) => Params {
  const { escapes, hidesPrivate, variables, functions, helpers, aliases = {} } = settings;
  Object.assign(RULES, { escapes, hidesPrivate });
  for (const [use, names] of Object.entries(USES))
    for (const name of settings[use as keyof typeof USES] ?? []) names.add(name);
  addMethods(DATA, virtual);
  const read = new Set(variables);
  const needed = [...variables.filter((name) => USES.present.has(name)), ...functions];
  const called = new Set([...functions, ...helpers]);
  return (params, into = {}) => {
    Object.assign(RULES, { isViewed: true, copies: new WeakMap() });
    for (const name of new Set([...Object.getOwnPropertyNames(params), ...needed])) {
      const isShown = read.has(name) || called.has(name);
      const own = isShown
        ? descriptorFor(params, name, called.has(name))
        : Object.getOwnPropertyDescriptor(params, name);
      const alias = Object.hasOwn(aliases, name) ? `${aliases[name]}` : name;
      Object.defineProperty(into, alias, { ...own, enumerable: true, configurable: true });
    }
    // The engine's own variables.
    delete into.template;
    if (read.has('global')) into.global ??= shown({});
    return into;
  };
}
