import { SizeGuard } from '../../src/compiler/runtime/size-guard.js';
import {
  assignParams,
  asTemplateError,
  type CompileContext,
  type Compiled,
  Driver,
  type DriverSetup,
  type IncludeRule,
  type Params,
  type RenderContext,
  type SafeHtml,
  type Source,
} from '../../src/core/driver-kit.js';
import { Functions } from '../shared/functions.js';
import { besideOrRooted, foldersIn } from '../shared/includes.js';
import { optionError, words } from '../shared/options.js';
import { Files, TreeLoader } from './compiler/files.js';
import { badJavaScript, type Generated, generate, type Setting } from './compiler/generate.js';
import type { Options, Pug, Runtime } from './engine/index.js';
import { safeRuntime } from './runtime.js';

type Render = (params: Params, context: RenderContext) => string;

export default class PugDriver extends Driver {
  static override readonly type: string = 'pug';
  static override readonly extensions: readonly string[] = ['.pug'];
  static override readonly packages: readonly string[] = ['pug'];
  static override readonly nativeOptions: readonly string[] = words(`
    basedir cache compileDebug debug doctype filename filterAliases filterOptions filters globals
    inlineRuntimeFunctions plugins pretty self`);

  readonly #setting: Setting;
  readonly #runtime: Runtime;

  constructor(setup: DriverSetup) {
    super(setup);
    const pug = this.require<Pug>('pug');
    const options: Options = this.native;
    const { plugins = [] } = options;
    if (!Array.isArray(plugins) || plugins.some((plugin) => plugin.resolve || plugin.read)) {
      const reason = 'Expected a list of plugins without "resolve" and "read". Use "sources"';
      throw optionError(this, 'plugins', reason);
    }
    this.#runtime = safeRuntime(pug.runtime);
    this.#setting = {
      pug,
      acorn: this.require('acorn'),
      options,
      limits: this.limits,
      extensions: this.options.templateExtension,
      functions: new Functions(this),
      escape: this.escape,
    };
  }

  compile(source: Source, context: CompileContext): Compiled {
    const setting = this.#setting;
    const files = new Files();
    const loader = new TreeLoader(setting, context, files);
    const loaded = loader.load(source);
    const tree = loader.hasParents ? loaded.tree : { type: 'Block', nodes: [] };
    try {
      const generated = generate(tree, source, setting, files);
      const object = this.#build(generated, files);
      // Only through these names can a template assign to the params.
      const canAssign = setting.options.self || generated.names.has('locals');
      const copying: Render = (params, run) => object(assignParams({}, params), run);
      return { object, render: canAssign ? copying : object };
    } catch (thrown) {
      const isJavaScript = thrown instanceof SyntaxError || 'babylonError' in Object(thrown);
      const located = isJavaScript ? badJavaScript(tree, source, setting, files) : undefined;
      throw located ?? files.syntaxError(thrown, source);
    }
  }

  override searchPaths(includePaths: readonly string[]): readonly string[] {
    return [...includePaths, ...foldersIn(this.native.basedir)];
  }

  override includeRule(name: string): IncludeRule {
    return besideOrRooted(name, this.native.basedir, this.host.paths);
  }

  #build({ body, names }: Generated, files: Files): Render {
    const { functions } = this.#setting;
    const embeds = functions.embeds.filter((name) => names.has(name));
    const embed =
      '(name, ...args) => pug.embed(pug_context, name, args, pug_debug_filename, pug_debug_line)';
    const code = [
      `var { ${functions.helpers.filter((name) => names.has(name))} } = pug.helpers;`,
      'return function (locals, pug_context) {',
      'var pug_debug_filename, pug_debug_line, pug_next = pug.guard.first;',
      ...embeds.map((name) => `var ${name} = ${embed};`),
      body,
      '};',
    ].join('\n');
    return new Function('pug', code)({
      ...this.#runtime,
      helpers: this.helpers,
      guard: new SizeGuard(this),
      embed: (
        run: RenderContext,
        name: unknown,
        args: unknown[],
        file: string,
        line: number,
      ): SafeHtml => run.embed(name, args, files.placeOf(file, line)),
      rethrow(thrown: unknown, file: string, line: number): never {
        throw files.withChain(asTemplateError(thrown, files.placeOf(file, line)), file);
      },
    });
  }
}
