import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import {
  asTemplateError,
  excuse,
  isPromise,
  type Params,
  refusePromise,
} from '../../../src/core/driver-kit.js';
import type { StockRuntime } from '../engine.js';
import { asyncLoops, inFrame } from './async-loops.js';
import type { Calls } from './calls.js';
import type { Context } from './context.js';
import { Frame } from './frame.js';
import type { Links } from './links.js';
import { macro } from './macros.js';
import { type Markup, plain, refusePromisesIn, testedText } from './markup.js';
import { membersOf } from './members.js';
import type { Plugins } from './plugins.js';
import { stepwise } from './waiting.js';

export interface RuntimeParts {
  readonly stock: StockRuntime;
  readonly markup: Markup;
  readonly calls: Calls;
  readonly plugins: Plugins;
  readonly links: Links;
  readonly guard: SizeGuard;
}

/** A list or a dict that the template has written. */
function container(context: Context, items: Params): Params {
  let hasObject = false;
  for (const item of Object.values(items)) {
    refusePromise(item, 'A list or a dict');
    hasObject ||= typeof item === 'object';
  }
  return hasObject ? context.holding(items) : items;
}

/** What a loop goes over. */
function listed({ job }: Context, value: unknown, hasPairs: boolean): unknown {
  const list = plain(value, 'A loop');
  if (!Array.isArray(list)) return job.htmlItems?.restored(list, hasPairs ? 1 : 0) ?? list;
  if (hasPairs) for (const item of list) refusePromise(item, 'A loop');
  return job.htmlItems?.restored(list, hasPairs ? 2 : 1) ?? list;
}

function hasAsync({ env }: Context, filters: readonly string[]): boolean {
  return env.asyncFilters.some((name) => filters.includes(name));
}

function imported({ job }: Context, exported: Params, name: string): unknown {
  if (!Object.hasOwn(exported, name)) throw new Error(`cannot import '${name}'`);
  return job.htmlItems?.boxed(exported, name, exported[name]) ?? exported[name];
}

/** All that generated code calls: Nunjucks' own runtime, with our parts over it. */
export function runtimeOf({ stock, markup, calls, plugins, links, guard }: RuntimeParts): object {
  const defined = (value: unknown): unknown =>
    isPromise(value)
      ? excuse(Promise.resolve(value).then(defined))
      : stock.ensureDefined(value, 0, 0);
  return {
    ...stock,
    ...membersOf(stock),
    ...asyncLoops(guard),
    Frame,
    guard,
    locate: asTemplateError,
    stepwise,
    inFrame,
    plain,
    tested: testedText,
    container,
    listed,
    hasAsync,
    imported,
    defined,
    macro,
    print: markup.print,
    printRaw: markup.printRaw,
    add: markup.add.bind(markup),
    captured: markup.captured.bind(markup),
    call: calls.call.bind(calls),
    filter: plugins.filter.bind(plugins),
    test: plugins.test.bind(plugins),
    extension: plugins.extension.bind(plugins),
    include: links.include.bind(links),
    extend: links.extend.bind(links),
    inherit: links.inherit.bind(links),
    importFrom: links.importFrom.bind(links),
    inOperator(item: unknown, list: unknown): boolean {
      refusePromisesIn(list, 'An expression');
      return stock.inOperator(item, list);
    },
    inherited(name: string, text: string | undefined): object {
      if (text !== undefined) return new stock.SafeString(text);
      throw new Error(`No parent template has a block "${name}" for super()`);
    },
  };
}
