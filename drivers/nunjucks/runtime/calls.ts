import {
  asTemplateError,
  excuse,
  type HelperFunction,
  isBuiltInHelper,
  isPlainObject,
  type Params,
  type Place,
  refusePromise,
} from '../../../src/core/driver-kit.js';
import { MixedText } from '../../shared/mixed-text.js';
import type { Callable, StockRuntime } from '../engine.js';
import { unboxed } from './built-text.js';
import type { Context } from './context.js';
import { callMacro, isMacro } from './macros.js';
import { isSafeString, type Markup } from './markup.js';
import { andThen, type Soon } from './waiting.js';

type Change = (value: unknown) => unknown;

function namedIn(args: unknown[]): Params | undefined {
  const last = args.at(-1);
  return isPlainObject(last) && Object.hasOwn(last, '__keywords') ? last : undefined;
}

function hasObject(args: unknown[]): boolean {
  for (const value of args) if (typeof value === 'object') return true;
  return false;
}

/** Changes each argument, also the named ones. Only Nunjucks' own functions can list their mark. */
function changed(args: unknown[], change: Change, listsMark: boolean): unknown[] {
  const named = namedIn(args);
  if (!named) return args.map(change);
  const copy = Object.fromEntries(Object.entries(named).map(([key, item]) => [key, change(item)]));
  Object.defineProperty(copy, '__keywords', { enumerable: listsMark });
  return [...args.slice(0, -1).map(change), copy];
}

/** The arguments of a function that needs their values now. */
export function readyArguments(
  args: unknown[],
  user: string,
  change: Change,
  listsMark = true,
): unknown[] {
  if (!hasObject(args)) return args;
  const ready = (value: unknown): unknown => {
    refusePromise(value, user);
    return change(value);
  };
  return changed(args, ready, listsMark);
}

/** HTML that comes back as it went in is still HTML. */
function keepingHtml(args: unknown[], result: unknown): unknown {
  if (typeof result !== 'string') return excuse(result);
  for (const value of args) {
    if (typeof value !== 'object') continue;
    if ((value instanceof MixedText || isSafeString(value)) && `${value}` === result) return value;
  }
  return result;
}

/** Calls macros, components, helpers and the application's functions, each with what it expects. */
export class Calls {
  constructor(
    private readonly stock: StockRuntime,
    private readonly markup: Markup,
    private readonly helpers: Readonly<Record<string, HelperFunction>>,
    private readonly embedNames: readonly string[],
  ) {}

  call(place: Place, context: Context, name: string, callee: unknown, args: unknown[]): unknown {
    try {
      if (isMacro(callee)) return callMacro(callee, args);
      if (typeof callee === 'function' && callee === context.env.globals[name]) {
        const change: Change = (value) => this.markup.forEngine(value);
        return excuse(callee.apply(context, readyArguments(args, `"${name}"`, change)));
      }
      if (this.embedNames.includes(name)) return this.embed(place, context, args);
      if (typeof callee === 'function') {
        return keepingHtml(args, callee.apply(context, readyArguments(args, `"${name}"`, unboxed)));
      }
      refusePromise(callee, 'A call');
      return this.callByName(context, name, callee, args);
    } catch (thrown) {
      throw asTemplateError(thrown, place);
    }
  }

  helper(helper: Callable, name: string, context: Context, args: unknown[]): unknown {
    if (!hasObject(args)) return excuse(helper.apply(context, args));
    const change: Change = (value) => this.markup.forHelper(value);
    const ready = readyArguments(args, `The helper "${name}"`, change, false);
    return keepingHtml(args, helper.apply(context, ready));
  }

  /** `slot` or `useLayout`. The body of a `call` block is its last argument. */
  builtIn(helper: Callable, context: Context, args: unknown[]): Soon<unknown> {
    const call = (...all: unknown[]): unknown =>
      helper.apply(
        context,
        all.map((value) => this.markup.forCore(value)),
      );
    const named = namedIn(args);
    if (!named) return call(...args);
    if (!isMacro(named.caller)) throw new Error('slot and useLayout take no named arguments');
    return andThen(callMacro(named.caller, []), (body) => call(...args.slice(0, -1), body));
  }

  /** No param hides a helper, unless it is a function. But any hides `slot` and `useLayout`. */
  private callByName(context: Context, name: string, param: unknown, args: unknown[]): unknown {
    const helper = this.helpers[name];
    if (helper && !isBuiltInHelper(helper)) return this.helper(helper, name, context, args);
    const isMeant = helper && param === undefined && args.length > 0;
    if (isMeant) return this.builtIn(helper, context, args);
    return this.stock.callWrap(param, name, context, args);
  }

  private embed(place: Place, { job }: Context, args: unknown[]): unknown {
    const change: Change = (value) =>
      this.markup.forCore(job.htmlItems?.restored(value, Infinity) ?? value);
    const [name, ...values] = changed(args, change, false);
    refusePromise(name, 'The name of an embed');
    return job.run.embed(name, values, place);
  }
}
