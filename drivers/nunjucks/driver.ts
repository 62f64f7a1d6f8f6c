import { SizeGuard } from '../../src/compiler/runtime/size-guard.js';
import { type Compiled, Driver, type DriverSetup, type Source } from '../../src/core/driver-kit.js';
import { words } from '../shared/options.js';
import { compilerOf } from './compiler/index.js';
import type { NunjucksModule } from './engine.js';
import { bindLoop } from './runtime/context.js';
import { Markup } from './runtime/markup.js';
import { NunjucksTemplate, type Settings } from './runtime/template.js';

type Range = (start: number, stop?: number, step?: number) => number[];

function guardedRange(range: Range, guard: SizeGuard): Range {
  return (start, stop, step) => {
    guard.checkRange(stop === undefined ? start : (stop - start) / (step || 1));
    return range(start, stop, step);
  };
}

export default class NunjucksDriver extends Driver {
  static override readonly type: string = 'nunjucks';
  static override readonly extensions: readonly string[] = ['.njk'];
  static override readonly packages: readonly string[] = ['nunjucks'];
  static override readonly nativeOptions: readonly string[] = words(`
    autoescape dev lstripBlocks tags throwOnUndefined trimBlocks`);

  readonly #settings: Settings;

  constructor(setup: DriverSetup) {
    super(setup);
    const nunjucks = this.require<NunjucksModule>('nunjucks');
    const options = { autoescape: this.escape === 'html', ...this.native };
    const env = new nunjucks.Environment([], options);
    // A name such as `constructor` is no filter and no test.
    for (const table of [env.filters, env.tests]) Object.setPrototypeOf(table, null);
    const guard = new SizeGuard(this);
    env.globals.range = guardedRange(env.globals.range as Range, guard);
    const markup = new Markup(nunjucks.runtime, Boolean(env.opts.autoescape));
    for (const [name, filter] of Object.entries(env.filters)) {
      env.addFilter(name, markup.builtInFilter(name, filter));
    }
    const helpers = new Map<string, (...args: unknown[]) => unknown>();
    for (const [name, helper] of Object.entries(this.helpers)) {
      const plain = markup.helper(helper);
      helpers.set(name, plain);
      env.addFilter(name, plain);
      // As a global, it would be printed in place of a missing param. Calls find it in `helpers`.
      delete env.globals[name];
    }
    this.#settings = {
      nunjucks,
      env,
      markup,
      helpers,
      runtime: { ...markup.runtime(), bindLoop, guard },
      Compiler: compilerOf(nunjucks),
      embedNames: this.options.embedTagName,
    };
  }

  compile(source: Source): Compiled {
    return new NunjucksTemplate(source, this.#settings);
  }
}
