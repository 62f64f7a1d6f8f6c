import { memberKind } from '../../../src/compiler/runtime/members.js';
import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import {
  asTemplateError,
  isClassMember,
  type Params,
  type Place,
} from '../../../src/core/driver-kit.js';
import { tested } from '../../shared/print.js';
import type {
  AdmitProperty,
  CallOptions,
  Helper,
  LookupProperty,
  NativeOptions,
} from '../engine.js';

/** A place of our making. No data can hold one, so it tells Handlebars' options from a value. */
export class TagPlace implements Place {
  constructor(
    readonly source: Place['source'],
    readonly line: number,
    readonly column: number,
  ) {}
}

function hasNamed({ hash }: CallOptions): boolean {
  return hash !== undefined && Object.keys(hash).length > 0;
}

/** Puts the named arguments, if any, in the place of the options. Only a block keeps those. */
function plainArguments(args: unknown[], options: CallOptions): unknown[] {
  if (options.fn) return args;
  return hasNamed(options) ? args.with(-1, options.hash) : args.slice(0, -1);
}

function asMethodOf(owner: unknown, method: Helper): Helper {
  return (...args) => {
    const last = args.at(-1) as CallOptions | undefined;
    return method.apply(owner, last?.place instanceof TagPlace ? plainArguments(args, last) : args);
  };
}

/** Admits what users' classes define, unless the options on prototypes say otherwise. */
export function propertyGuard(native: NativeOptions): AdmitProperty {
  const allows = (name: string, isMethod: boolean): boolean | undefined => {
    const byName = isMethod ? native.allowedProtoMethods : native.allowedProtoProperties;
    if (byName && Object.hasOwn(byName, name)) return byName[name];
    return isMethod ? native.allowProtoMethodsByDefault : native.allowProtoPropertiesByDefault;
  };
  return (parent, name, value) => {
    if (value === undefined || value === null) return value;
    const isMethod = typeof value === 'function';
    if (!isMethod && Object.hasOwn(parent as object, name)) return value;
    const kind = memberKind(parent, name);
    if (kind === undefined) return undefined;
    if (kind === 'own' && !isClassMember(parent as Params, name)) return value;
    // Built-in methods stay closed: `{{items.pop}}` would change the caller's list.
    if (!(allows(name, isMethod) ?? (kind !== 'builtIn' || !isMethod))) return undefined;
    return isMethod ? asMethodOf(parent, value as Helper) : value;
  };
}

/** A helper in Handlebars' own form, as the stock runtime would call it. */
export function nativeHelper(helper: Helper, lookupProperty: LookupProperty): Helper {
  return function (...args) {
    (args.at(-1) as CallOptions).lookupProperty = lookupProperty;
    return helper.apply(this, args);
  };
}

/** A built-in helper that tests its argument, which may be an embed. */
export function testingHelper(helper: Helper): Helper {
  return function (...args) {
    args[0] = tested(args[0]);
    return helper.apply(this, args);
  };
}

/** The stock `each`, with its passes gathered here, where their size can be watched. */
export function guardedEach(each: Helper, guard: SizeGuard): Helper {
  return function (list, given) {
    const options = given as CallOptions | undefined;
    const block = options?.fn;
    let output = '';
    let nextCheck = guard.first;
    if (block) {
      options.fn = (item, frame) => {
        output += block(item, frame);
        if (output.length > nextCheck) nextCheck = guard.check(output);
        return '';
      };
    }
    const otherwise = each.call(this, tested(list), options) as string;
    return output + otherwise;
  };
}

export type PlainCall = (self: unknown, args: unknown[], place: Place | undefined) => unknown;

/** A plain function as a helper. A bare `{{name}}` is the param of that name, if there is one. */
export function plainHelper(
  name: string,
  call: PlainCall,
  lookupProperty: LookupProperty,
  section: Helper,
): Helper {
  return function (...args) {
    const options = args.at(-1) as CallOptions;
    try {
      if (args.length > 1 || hasNamed(options) || !memberKind(this, name)) {
        options.lookupProperty = lookupProperty;
        return call(this, plainArguments(args, options), options.place);
      }
      const param = lookupProperty(this, name);
      const value = typeof param === 'function' ? param.call(this, options) : param;
      return options.fn ? section.call(this, value, options) : value;
    } catch (thrown) {
      throw asTemplateError(thrown, options.place);
    }
  };
}
