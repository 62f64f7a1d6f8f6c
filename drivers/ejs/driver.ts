import { SizeGuard } from '../../src/compiler/runtime/size-guard.js';
import {
  Driver,
  type DriverSetup,
  type IncludeRule,
  type Params,
  type RenderContext,
  type Source,
} from '../../src/core/driver-kit.js';
import { besideOrRooted, foldersIn } from '../shared/includes.js';
import { link } from '../shared/javascript/compile.js';
import type { Language } from '../shared/javascript/language.js';
import { Scope } from '../shared/javascript/scope.js';
import { escapeOption } from '../shared/options.js';
import { escaperWith, type Print, printerWith, printText } from '../shared/print.js';
import { bodyOf, ESCAPE, engineNames, OUTPUT } from './compiler.js';
import { type Ejs, Engine } from './engine/index.js';
import { NATIVE_OPTIONS, type Options, readOptions } from './options.js';
import { Parser } from './parser.js';
import { type CompiledEjs, EjsFrame, type Settings } from './runtime/frame.js';

const printEscaped = printerWith(escaperWith({ '"': '&#34;', "'": '&#39;' }));

function escapeFor(driver: Driver): Print {
  const own = escapeOption(driver, 'escape') ?? escapeOption(driver, 'escapeFunction');
  return own ?? (driver.escape === 'html' ? printEscaped : printText);
}

export default class EjsDriver extends Driver {
  static override readonly type: string = 'ejs';
  static override readonly extensions: readonly string[] = ['.ejs'];
  static override readonly packages: readonly string[] = ['ejs'];
  static override readonly nativeOptions: readonly string[] = NATIVE_OPTIONS;

  readonly #engine = new Engine(this, () => this.require<Partial<Ejs>>('ejs'));
  readonly #options: Options = readOptions(this);
  readonly #parser = new Parser(this.#options, this.#engine.traits);
  readonly #language: Language;
  readonly #settings: Settings;

  constructor(setup: DriverSetup) {
    super(setup);
    const options = this.#options;
    const isStrict = Boolean(options.strict);
    this.#language = {
      acorn: this.require('acorn'),
      host: this.host,
      guard: new SizeGuard(this),
      helpers: this.helpers,
      embedNames: this.options.embedTagName,
      dataName: options.localsName,
      usesWith: !isStrict && options._with !== false,
      isStrict,
      output: OUTPUT,
      engineNames: engineNames(options),
      includers: new Map([['include', 'partial']]),
      lateMembers: ['blocks'],
    };
    this.#settings = {
      escape: escapeFor(this),
      self: options.context ?? (isStrict ? undefined : globalThis),
      includesPromise: Boolean(options.async),
      limits: this.limits,
    };
  }

  compile(source: Source): CompiledEjs {
    const [engine, options, settings] = [this.#engine, this.#options, this.#settings];
    const body = bodyOf(source, this.#parser.parse(source), options);
    const linked = link(body, this.#language, undefined, [ESCAPE]);
    engine.noteTraits();
    if (options.debug) console.log(linked.code);
    const isShared = engine.traits.sharesLocals || Boolean(options.unsafePrototypeLocals);
    const render = (params: Params, context: RenderContext): string | Promise<string> => {
      const scope = Scope.of(params, isShared);
      const frame = new EjsFrame(linked, scope, context, undefined, settings);
      if ('_layoutFile' in params) frame.takeLayoutParam(params._layoutFile);
      return frame.renderPage();
    };
    let object: unknown;
    return {
      linked,
      // Only in an async render can the result be a promise.
      render: render as CompiledEjs['render'],
      renderAsync: render,
      includes: () => linked.includes,
      get object(): unknown {
        const async = options.async || linked.awaitsAt !== undefined;
        const own = { escape: settings.escape, filename: source.file, cache: false, async };
        object ??= engine.compile(source.text, { ...options, ...own });
        return object;
      },
    };
  }

  override searchPaths(includePaths: readonly string[]): readonly string[] {
    return [...includePaths, ...foldersIn(this.native.views, this.native.root)];
  }

  override includeRule(name: string): IncludeRule {
    return besideOrRooted(name, this.native.root, this.host.paths);
  }
}
