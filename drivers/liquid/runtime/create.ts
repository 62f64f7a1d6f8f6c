import type { Liquid, LiquidOptions, Operators } from 'liquidjs';
import { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import {
  assertSettled,
  assertTestable,
  type CompileContext,
  type Driver,
  isBuiltInHelper,
  type Source,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import type { Engine } from '../engine.js';
import { addTags } from './added-tags.js';
import { failureAt } from './failures.js';
import { Filters } from './filters.js';
import { Markups } from './markup.js';
import { installPartials, isFoundElsewhere, type Parsed } from './partials.js';
import { installPlugins } from './plugins.js';
import { Renderer } from './renderer.js';
import type { Renders } from './renders.js';
import { createScopes } from './scope.js';
import { extendStockTags, type Parsing, type TagSetting } from './tags.js';

const LOGICAL = new Set(['and', 'or', 'not']);

/** Has operators see markup as its text, and refuse an embed whose result is still to come. */
function onPlainOperands(stock: Operators, markups: Markups, jsTruthy: boolean): Operators {
  const operators: Record<string, unknown> = { ...stock };
  for (const [name, operator] of Object.entries(stock)) {
    if (LOGICAL.has(name) && !jsTruthy) continue;
    const assertKnown = LOGICAL.has(name) ? assertTestable : assertSettled;
    const user = `The operator "${name}"`;
    const plain = (operand: unknown): unknown => {
      const value = markups.plain(operand);
      assertKnown(value, user);
      return value;
    };
    operators[name] = (left: unknown, right: unknown, context: unknown): unknown =>
      Reflect.apply(operator, stock, [plain(left), plain(right), context]);
  }
  return operators as Operators;
}

/** Wraps a user's own `outputEscape`, so that it is not given safe HTML. */
function spareSafeHtml(liquid: Liquid, markups: Markups): void {
  const own = liquid.options.outputEscape;
  if (!own) return;
  liquid.options.outputEscape = function (this: unknown, value: unknown): string {
    return markups.of(value)?.html ?? own.call(this, markups.plain(value));
  };
}

function newLiquid(engine: Engine, driver: Driver, markups: Markups, escapes: boolean): Liquid {
  const native: LiquidOptions = driver.native;
  const operators = native.operators ?? engine.defaultOperators;
  const liquid = new engine.Liquid({
    globals: {},
    ...native,
    outputEscape: escapes ? markups.html : native.outputEscape,
    operators: onPlainOperands(operators, markups, native.jsTruthy === true),
    cache: false,
  });
  if (!escapes) spareSafeHtml(liquid, markups);
  return liquid;
}

/** Sets up an instance of Liquid for a driver, and gives the function that parses with it. */
export function createParser(
  engine: Engine,
  driver: Driver,
  renders: Renders,
): (source: Source, context: CompileContext) => Parsed {
  const { native, limits } = driver;
  const escapes = (native.outputEscape ?? (driver.escape === 'html' && 'escape')) === 'escape';
  const markups = new Markups(engine);
  const liquid = newLiquid(engine, driver, markups, escapes);
  const filters = new Filters(engine, markups, escapes);
  filters.wrapStock(liquid);

  let current: Parsing | undefined;
  const parsing: TagSetting['parsing'] = (token) =>
    token.input === current?.source.text ? current : undefined;
  const tagSetting = { engine, liquid, markups, escapes, parsing };
  extendStockTags(tagSetting);
  addTags(tagSetting, driver);

  const readsClasses = native.ownPropertyOnly === undefined;
  const scopes = createScopes({ engine, liquid, markups, renders, limits, readsClasses, escapes });
  const ownTags = new Set<unknown>(Object.values(liquid.tags));
  const guard = new SizeGuard(driver);
  const renderer = new Renderer({ engine, markups, scopes, renders, ownTags, guard });
  Object.assign(liquid.renderer, { renderTemplates: renderer.renderTemplates.bind(renderer) });
  installPartials(liquid, renderer.write, renders, limits);

  // A plugin's filter goes before `slot` and `useLayout`, and the application's helpers before both.
  const table = liquid.filters;
  const addHelpers = (areBuiltIn: boolean): void => {
    for (const [name, helper] of Object.entries(driver.helpers)) {
      if (isBuiltInHelper(helper) === areBuiltIn) table[name] = filters.forHelper(helper);
    }
  };
  addHelpers(true);
  installPlugins(liquid, driver, markups);
  addHelpers(false);

  return (source, context) => {
    const outer = current;
    const own: Parsing = { source, includes: [] };
    current = own;
    try {
      const templates = liquid.parse(source.text, source.file ?? '');
      const includes = own.includes.filter((one) => !isFoundElsewhere(one, context));
      return {
        object: templates,
        includes: () => includes,
        render: (params, host) =>
          renders.during(host, () =>
            renderer.text(templates, scopes.create(params, host, true)),
          ) as string,
        renderAsync: (params, host) =>
          renders.follow(host, () => renderer.text(templates, scopes.create(params, host, false))),
      };
    } catch (thrown) {
      throw failureAt(engine, thrown, { source }, TemplateSyntaxError);
    } finally {
      current = outer;
    }
  };
}
