import { SizeGuard } from '../../src/compiler/runtime/size-guard.js';
import {
  BoundedCache,
  type Compiled,
  Driver,
  type DriverSetup,
  isBuiltInHelper,
  type Source,
  TemplateError,
} from '../../src/core/driver-kit.js';
import { type Compile, compilerOf } from './compiler/index.js';
import type { Environment, NunjucksModule } from './engine.js';
import { environmentOptions, NATIVE_OPTIONS, register } from './options.js';
import { Calls } from './runtime/calls.js';
import { loaderOver, renderThrough } from './runtime/environment.js';
import { runtimeOf } from './runtime/index.js';
import { Links } from './runtime/links.js';
import { Markup } from './runtime/markup.js';
import { Plugins } from './runtime/plugins.js';
import { Renders } from './runtime/renders.js';
import { NunjucksTemplate, type Settings } from './runtime/template.js';

type Range = (start: number, stop?: number, step?: number) => number[];

const STRINGS_KEPT = 100;

function guardedRange(range: Range, guard: SizeGuard): Range {
  return (start, stop, step) => {
    guard.checkRange(stop === undefined ? start : (stop - start) / (step || 1));
    return range(start, stop, step);
  };
}

/** Nunjucks does not tell its version, but the old ones name the compiler's methods otherwise. */
function refuseOld({ compiler }: NunjucksModule): void {
  if (compiler?.Compiler?.prototype._emit) return;
  const need = 'The type "nunjucks" needs nunjucks 3.2.0 or later, with its compiler';
  throw new TemplateError(`${need}. Run: npm install nunjucks@latest`);
}

export default class NunjucksDriver extends Driver {
  static override readonly type: string = 'nunjucks';
  static override readonly extensions: readonly string[] = ['.njk'];
  static override readonly packages: readonly string[] = ['nunjucks'];
  static override readonly nativeOptions: readonly string[] = NATIVE_OPTIONS;

  readonly #settings: Settings;
  readonly #compile: Compile;
  /** What `renderString` has been given. */
  readonly #strings = new BoundedCache<string, NunjucksTemplate>(STRINGS_KEPT);

  constructor(setup: DriverSetup) {
    super(setup);
    const { helpers, host } = this;
    const nunjucks = this.require<NunjucksModule>('nunjucks');
    refuseOld(nunjucks);
    const guard = new SizeGuard(this);
    const renders = new Renders();
    const links = new Links(nunjucks, (text, file) => this.#compileText(text, file));
    const env = new nunjucks.Environment([loaderOver(renders)], environmentOptions(this));
    const stockFilters = { ...env.filters };
    renderThrough(env, renders, links);
    this.#addOwn(env, guard);
    register(this, env);

    const stock = nunjucks.runtime;
    const markup = new Markup(nunjucks, Boolean(env.opts.autoescape));
    const calls = new Calls(stock, markup, helpers, this.options.embedTagName);
    const plugins = new Plugins({ env, markup, calls, renders, helpers, stockFilters });
    const runtime = runtimeOf({ stock, markup, calls, plugins, links, guard });
    this.#settings = { nunjucks, env, host, runtime, renders };
    this.#compile = compilerOf(nunjucks, env);
  }

  compile(source: Source): Compiled {
    return this.#template(source);
  }

  #template(source: Source): NunjucksTemplate {
    return new NunjucksTemplate(source, this.#compile(source), this.#settings);
  }

  #compileText(text: string, file: string | undefined): NunjucksTemplate {
    const key = `${file}\0${text}`;
    return this.#strings.get(key) ?? this.#strings.set(key, this.#template({ text, file }));
  }

  #addOwn(env: Environment, guard: SizeGuard): void {
    // A name such as `constructor` is no filter and no test.
    for (const table of [env.filters, env.tests]) Object.setPrototypeOf(table, null);
    env.globals.range = guardedRange(env.globals.range as Range, guard);
    for (const [name, helper] of Object.entries(this.helpers)) {
      if (isBuiltInHelper(helper)) continue;
      env.addFilter(name, helper);
      // As a global, it would be printed in place of a missing param. Calls find it in `helpers`.
      delete env.globals[name];
    }
  }
}
