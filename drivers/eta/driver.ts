import type { Eta } from 'eta';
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
import type { Edits } from '../shared/javascript/edits.js';
import type { Language } from '../shared/javascript/language.js';
import { Scope } from '../shared/javascript/scope.js';
import type { Script } from '../shared/javascript/script.js';
import { words } from '../shared/options.js';
import { bodyOf, directiveOf, keepMembers, OUTPUT, routePrints, seesEngine } from './compiler.js';
import { createEta } from './engine.js';
import { type CompiledEta, EtaFrame } from './runtime.js';

export default class EtaDriver extends Driver {
  static override readonly type: string = 'eta';
  static override readonly extensions: readonly string[] = ['.eta'];
  static override readonly packages: readonly string[] = ['eta'];
  static override readonly nativeOptions: readonly string[] = words(`
    autoEscape autoFilter autoTrim cache cacheFilepaths configure customTags debug defaultExtension
    escapeFunction filterFunction functionHeader outputFunctionName parse plugins rmWhitespace
    tags useWith varName views`);

  readonly #eta: Eta;
  readonly #language: Language;

  constructor(setup: DriverSetup) {
    super(setup);
    this.#eta = createEta(this, this.require('eta'));
    const { varName, useWith } = this.#eta.config;
    this.#language = {
      acorn: this.require('acorn'),
      host: this.host,
      guard: new SizeGuard(this),
      helpers: this.helpers,
      embedNames: this.options.embedTagName,
      dataName: varName,
      usesWith: useWith,
      isStrict: directiveOf(this.#eta) !== '',
      output: OUTPUT,
      engineNames: ['__eta'],
      includers: new Map([
        ['include', 'partial'],
        ['includeAsync', 'partial'],
        ['layout', 'layout'],
      ]),
      lateMembers: [],
    };
  }

  compile(source: Source): CompiledEta {
    const eta = this.#eta;
    const body = bodyOf(source, eta);
    let needsEngine = false;
    const edit = (script: Script, edits: Edits): void => {
      routePrints(script, edits, body.span);
      keepMembers(script, edits, eta.config.varName);
      needsEngine = seesEngine(script, body.span, eta);
    };
    const linked = link(body, this.#language, edit, ['options']);
    const render = (params: Params, context: RenderContext): string | Promise<string> => {
      const frame = new EtaFrame(compiled, Scope.of(params, true), context, undefined, undefined);
      return frame.finished(frame.run());
    };
    let object: unknown;
    const compiled: CompiledEta = {
      linked,
      eta,
      seesEngine: needsEngine,
      // Only in an async render can the result be a promise.
      render: render as CompiledEta['render'],
      renderAsync: render,
      includes: () => linked.includes.filter(({ name }) => !this.#isLoaded(name)),
      get object(): unknown {
        object ??= eta.compile(source.text, { async: linked.awaitsAt !== undefined }).bind(eta);
        return object;
      },
    };
    return compiled;
  }

  override searchPaths(includePaths: readonly string[]): readonly string[] {
    return [...foldersIn(this.#eta.config.views), ...includePaths];
  }

  override includeRule(name: string): IncludeRule {
    return besideOrRooted(name, undefined, this.host.paths);
  }

  #isLoaded(name: string): boolean {
    const { templatesSync, templatesAsync } = this.#eta;
    return name[0] === '@' && Boolean(templatesSync.get(name) ?? templatesAsync.get(name));
  }
}
