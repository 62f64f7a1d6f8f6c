import { memberKind } from '../../../src/compiler/runtime/members.js';
import { excuse, type Params, SafeHtml } from '../../../src/core/driver-kit.js';
import { words } from '../../shared/options.js';
import type { StockRuntime } from '../engine.js';
import type { Context } from './context.js';
import type { Frame } from './frame.js';
import { isMacro } from './macros.js';
import { plain } from './markup.js';

// `installJinjaCompat()` gives these names a meaning. It may be called, and undone, at any time.
export const PYTHON_CONSTANTS: ReadonlySet<string> = new Set(['True', 'False', 'None']);
const PYTHON_METHODS: ReadonlySet<unknown> = new Set(
  words(`append count find get has_key index insert items iteritems iterkeys itervalues keys pop
    popitem remove setdefault update values`),
);

/** Whether the code may read this key by itself, and show the result to `member`. */
export function isOrdinaryKey(key: unknown): boolean {
  if (typeof key !== 'string') return Number.isInteger(key);
  return key !== '__proto__' && key !== 'length' && !PYTHON_METHODS.has(key);
}

export interface Members {
  lookup(context: Context, frame: Frame, name: string): unknown;
  lookupConstant(context: Context, frame: Frame, name: string): unknown;
  member(context: Context, owner: unknown, key: string, value: unknown): unknown;
  anyMember(context: Context, owner: unknown, key: unknown): unknown;
  commonMethod(owner: unknown, name: string): unknown;
  slice(owner: unknown, ...bounds: unknown[]): unknown;
}

const NO_VARIABLES = { lookup: (): undefined => undefined };

function lookup(context: Context, frame: Frame, name: string): unknown {
  const value = frame.lookup(name);
  return value === undefined ? context.read(name) : value;
}

/** Reads variables and members, but none of `Object.prototype` or `Function.prototype`. */
export function membersOf(stock: StockRuntime): Members {
  function checked({ job }: Context, owner: unknown, key: unknown, value: unknown): unknown {
    if (typeof value === 'string') return job.htmlItems?.boxed(owner, key, value) ?? value;
    if (typeof value !== 'function' && key !== '__proto__') return excuse(value);
    if (!value || !memberKind(owner, key as string)) return undefined;
    return isMacro(value) ? value : stock.memberLookup(owner, key);
  }

  function anyMember(context: Context, given: unknown, key: unknown): unknown {
    const owner = plain(given, 'A path') as Params | null | undefined;
    if (PYTHON_METHODS.has(key) && stock.memberLookup([], 'append')) {
      const method = stock.memberLookup(owner, key);
      if (typeof method === 'function' && !isMacro(owner?.[key as string])) return method;
    }
    return checked(context, owner, key, owner?.[key as string]);
  }

  function unusualMember(context: Context, given: unknown, key: string, value: unknown): unknown {
    const owner = plain(given, 'A path');
    return checked(context, owner, key, owner === given ? value : (owner as Params)[key]);
  }

  return {
    lookup,
    anyMember,
    member(context, owner, key, value): unknown {
      const isData = value !== undefined && typeof value !== 'function';
      const isUsual = isData && typeof owner === 'object' && !(owner instanceof SafeHtml);
      if (isUsual && context.job.htmlItems === undefined) return excuse(value);
      return unusualMember(context, owner, key, value);
    },
    lookupConstant(context, frame, name): unknown {
      const value = lookup(context, frame, name);
      if (value !== undefined) return value;
      return stock.contextOrFrameLookup(NO_VARIABLES, NO_VARIABLES, name);
    },
    commonMethod: (owner, name) => stock.memberLookup(plain(owner, 'A path'), name),
    slice: (owner, ...bounds) =>
      stock.memberLookup(plain(owner, 'A slice'), ...bounds.map((one) => plain(one, 'A slice'))),
  };
}
