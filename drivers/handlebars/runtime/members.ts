import { memberKind } from '../../../src/compiler/runtime/members.js';
import {
  isClassMember,
  type Params,
  refusePromise,
  SafeHtml,
} from '../../../src/core/driver-kit.js';
import type { CallOptions, Helper, LookupProperty, NativeOptions, Table } from '../engine.js';
import { placeOf } from './location.js';

/** The rules for what a template may read. */
export interface Members {
  /** Gives the value that was read from a parent, if a template may see it. */
  admit(parent: unknown, name: string, value: unknown): unknown;
  lookupProperty: LookupProperty;
}

export function hasNamed({ hash }: CallOptions): boolean {
  for (const _ in hash) return true;
  return false;
}

/** Puts the named arguments, if any, in the place of the options. Only a block keeps those. */
export function toPlainArguments(args: unknown[]): unknown[] {
  const options = args.pop() as CallOptions;
  if (options.fn) args.push(options);
  else if (hasNamed(options)) args.push(options.hash);
  return args;
}

function asMethodOf(owner: unknown, method: Helper): Helper {
  return (...args) => method.apply(owner, placeOf(args.at(-1)) ? toPlainArguments(args) : args);
}

function missingMember(parent: unknown, name: string): unknown {
  if (parent instanceof Promise) refusePromise(parent, `The lookup of "${name}"`);
  return name === 'length' && parent instanceof SafeHtml ? parent.html.length : undefined;
}

/** Admits what users' classes define, unless the options on prototypes say otherwise. */
export function membersUnder(native: NativeOptions): Members {
  const allows = (name: string, isMethod: boolean): boolean | undefined => {
    const byName = isMethod ? native.allowedProtoMethods : native.allowedProtoProperties;
    if (byName && Object.hasOwn(byName, name)) return byName[name];
    return isMethod ? native.allowProtoMethodsByDefault : native.allowProtoPropertiesByDefault;
  };
  const closesGetters =
    native.allowProtoPropertiesByDefault === false || native.allowedProtoProperties !== undefined;
  const admit: Members['admit'] = (parent, name, value) => {
    if (value === undefined) return missingMember(parent, name);
    const isMethod = typeof value === 'function';
    if (value === null) return value;
    const kind = memberKind(parent, name);
    if (kind === undefined) return undefined;
    if (kind === 'own' && !isClassMember(parent as Params, name)) return value;
    // Built-in methods stay closed: `{{items.pop}}` would change the caller's list.
    if (!(allows(name, isMethod) ?? (kind !== 'builtIn' || !isMethod))) return undefined;
    return isMethod ? asMethodOf(parent, value as Helper) : value;
  };
  const lookupProperty: LookupProperty = (parent, name) => {
    const value = (parent as Table)[name];
    const isOwnData = typeof value !== 'function' && Object.hasOwn(parent as object, name);
    // The getters of a class are own properties of a copy of the params.
    return isOwnData && !closesGetters ? value : admit(parent, name, value);
  };
  return { admit, lookupProperty };
}
