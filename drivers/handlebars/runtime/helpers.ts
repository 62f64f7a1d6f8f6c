import { memberKind } from '../../../src/compiler/runtime/members.js';
import { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import {
  type Driver,
  type HelperFunction,
  isBuiltInHelper,
  type RenderContext,
  RenderError,
  SafeHtml,
  safe,
} from '../../../src/core/driver-kit.js';
import type { CallOptions, Helper, Instance, LookupProperty, Table } from '../engine.js';
import { guardedBlocks } from './blocks.js';
import { placeOf } from './location.js';
import { hasNamed, toPlainArguments } from './members.js';

/** The helpers of a render. */
export interface HelperTables {
  /** Those that a template can call by name, in an object without a prototype. */
  readonly callable: Table<Helper>;
  readonly hooks: Table<Helper | undefined>;
  /** The embed tag, `slot` and `useLayout`, which yield to any other helper of their name. */
  readonly own: Table<Helper>;
  /** False if the application has replaced `if`, `unless` or `each`. */
  readonly hasStockBlocks: boolean;
}

/** The helpers of one instance of Handlebars. */
export class Helpers {
  private readonly own: Table<Helper> = {};
  private readonly stock: Table<Helper>;
  private readonly builtIn: Table<Helper>;
  /** The built-in helpers with the shared ones. */
  private readonly ours: Table<Helper>;
  private registered: HelperTables | undefined;

  constructor(
    private readonly handlebars: Instance,
    private readonly driver: Driver,
    private readonly lookupProperty: LookupProperty,
    running: () => RenderContext,
  ) {
    this.stock = { ...handlebars.helpers };
    Object.assign(handlebars.helpers, guardedBlocks(this.stock, new SizeGuard(driver)));
    this.builtIn = { ...handlebars.helpers };
    for (const [name, helper] of Object.entries(driver.helpers)) {
      if (isBuiltInHelper(helper)) this.own[name] = this.layoutHelper(name, helper);
      else handlebars.helpers[name] = this.plainHelper(name, helper);
    }
    this.ours = { ...handlebars.helpers };
    for (const tag of driver.options.embedTagName) this.own[tag] = this.embedHelper(tag, running);
    Object.assign(handlebars.helpers, this.withoutStock(driver.native.helpers as Table<Helper>));
    // The application may keep the instance, and register more at any time.
    for (const method of ['registerHelper', 'unregisterHelper'] as const) {
      const change = handlebars[method];
      handlebars[method] = (...args) => {
        this.registered = undefined;
        change.apply(handlebars, args);
      };
    }
  }

  /** With those of one load, if it has any. */
  tables(added: Table<Helper> | undefined): HelperTables {
    if (added) return this.tablesOf({ ...this.handlebars.helpers, ...this.withoutStock(added) });
    this.registered ??= this.tablesOf(this.handlebars.helpers);
    return this.registered;
  }

  private tablesOf(all: Table<Helper>): HelperTables {
    const { helperMissing, blockHelperMissing, ...others } = all;
    const callable = Object.entries(
      this.driver.native.allowCallsToHelperMissing ? all : others,
    ).map(([name, helper]) => [name, helper === this.ours[name] ? helper : withBodyAsText(helper)]);
    return {
      callable: Object.setPrototypeOf(Object.fromEntries(callable), null),
      hooks: { helperMissing, blockHelperMissing },
      own: this.own,
      hasStockBlocks: ['if', 'unless', 'each'].every((name) => all[name] === this.builtIn[name]),
    };
  }

  /** The table of another instance, which handlebars-helpers gives, has its built-ins too. */
  private withoutStock(given: Table<Helper> | undefined): Table<Helper> {
    const isStock = ([name, helper]: [string, Helper]): boolean =>
      Object.hasOwn(this.stock, name) && String(helper) === String(this.stock[name]);
    return Object.fromEntries(Object.entries(given ?? {}).filter((entry) => !isStock(entry)));
  }

  /** What a tag that has only a name gives where there is no such helper. */
  private param(context: unknown, name: string, options: CallOptions): unknown {
    const param = this.lookupProperty(context, name);
    const value = typeof param === 'function' ? param.call(context, options) : param;
    return options.fn ? this.builtIn.blockHelperMissing?.call(context, value, options) : value;
  }

  /** A plain function as a helper. A bare `{{name}}` is the param of that name, if there is one. */
  private plainHelper(name: string, helper: HelperFunction): Helper {
    const helpers = this;
    return function (...args) {
      const isParam = isBare(args) && memberKind(this, name);
      if (isParam) return helpers.param(this, name, args[0] as CallOptions);
      return helper.apply(this, toPlainArguments(args));
    };
  }

  private embedHelper(tag: string, running: () => RenderContext): Helper {
    const helpers = this;
    return function (...args) {
      if (isBare(args)) return helpers.param(this, tag, args[0] as CallOptions);
      const place = placeOf(args.at(-1));
      const [name, ...values] = toPlainArguments(args);
      return running().embed(name, values, place);
    };
  }

  /** `slot` or `useLayout`. The text of a block is its last argument. */
  private layoutHelper(name: string, helper: HelperFunction): Helper {
    const helpers = this;
    return function (...args) {
      if (isBare(args)) return helpers.param(this, name, args[0] as CallOptions);
      const param = helpers.lookupProperty(this, name);
      if (typeof param === 'function') return param.apply(this, args);
      const { fn } = args.pop() as CallOptions;
      if (args.length === 0) throw new RenderError(`${name} needs a name as its first argument`);
      return helper.apply(this, fn ? [args[0], safe(fn(this))] : args);
    };
  }
}

/** Layouts in Handlebars have `body` as a string, and so its helpers expect one. */
function withBodyAsText(helper: Helper): Helper {
  if (typeof helper !== 'function') return helper;
  return function (...args) {
    if (!args.some((value) => value instanceof SafeHtml)) return helper.apply(this, args);
    const body = ((args.at(-1) as CallOptions).data?.root as Table | undefined)?.body;
    if (!(body instanceof SafeHtml) || !args.includes(body)) return helper.apply(this, args);
    const result = helper.apply(
      this,
      args.map((value) => (value === body ? body.html : value)),
    );
    return result === body.html ? body : result;
  };
}

function isBare(args: unknown[]): boolean {
  return args.length === 1 && !hasNamed(args[0] as CallOptions);
}
