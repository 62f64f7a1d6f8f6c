import type { Liquid, LiquidOptions, Operators } from 'liquidjs';
import { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import {
  type Driver,
  type IncludeReference,
  type Source,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import { Filters } from './filters.js';
import { type Engine, Markups } from './markup.js';
import { failureAt, installRenderer, type Parsed } from './render.js';
import { scopeClass } from './scope.js';
import { installTags, type Parsing } from './tags.js';

const COMPARISONS = ['==', '!=', '<>', '<', '>', '<=', '>=', 'contains'];

/** Has comparisons see markup as its text, and refuse an embed whose result is still to come. */
function comparingText(stock: Operators, markups: Markups): Operators {
  const operators: Record<string, unknown> = { ...stock };
  for (const name of COMPARISONS) {
    const compare = stock[name] as ((...operands: unknown[]) => unknown) | undefined;
    if (!compare) continue;
    const user = `The operator "${name}"`;
    operators[name] = (left: unknown, right: unknown, scope: unknown): unknown =>
      compare(markups.settled(left, user), markups.settled(right, user), scope);
  }
  return operators as Operators;
}

/** Wraps a user's own `outputEscape`, so that it is not given safe HTML. */
function spareSafeHtml(liquid: Liquid, markups: Markups): void {
  const own = liquid.options.outputEscape;
  if (!own) return;
  liquid.options.outputEscape = function (this: unknown, value: unknown): string {
    return markups.of(value)?.text ?? own.call(this, value);
  };
}

/** Sets up an instance of Liquid for a driver, and gives the function that parses with it. */
export function createParser(
  module: unknown,
  driver: Driver<{ plugins: unknown[] }>,
): (source: Source) => Parsed {
  const engine = module as Engine;
  const native: LiquidOptions = driver.native;
  const { limits } = driver;
  const markups = new Markups(engine);
  const outputEscape = native.outputEscape ?? (driver.escape === 'html' ? 'escape' : undefined);
  const escapes = outputEscape === 'escape';
  const liquid = new engine.Liquid({
    globals: {},
    ...native,
    outputEscape: escapes ? (value): string => markups.html(value) : outputEscape,
    operators: comparingText(native.operators ?? engine.defaultOperators, markups),
    cache: false,
  });
  if (!escapes) spareSafeHtml(liquid, markups);

  const idle: Parsing = { source: { file: undefined, text: '' }, includes: [] };
  let current = idle;
  const parsing = (): Parsing => current;
  installRenderer(engine, liquid, new SizeGuard(driver));
  installTags({ engine, liquid, markups, escapes, parsing }, driver.options.embedTagName);
  for (const plugin of driver.options.plugins) liquid.plugin(plugin as () => void);
  new Filters(engine, markups, escapes).install(liquid, driver.helpers);
  const readsClasses = native.ownPropertyOnly === undefined;
  const Scope = scopeClass({ engine, liquid, markups, limits, readsClasses, escapes });

  return (source) => {
    const includes: IncludeReference[] = [];
    current = { source, includes };
    try {
      const templates = liquid.parse(source.text, source.file ?? '');
      return {
        object: templates,
        includes: () => includes,
        render: (params, host) =>
          String(liquid.renderer.renderTemplates(templates, new Scope(params, host))),
      };
    } catch (thrown) {
      throw failureAt(engine, thrown, { source }, TemplateSyntaxError);
    } finally {
      current = idle;
    }
  };
}
