import type { RenderFunction } from '../../src/compiler/generator/compile.js';
import type { Dialect } from '../../src/compiler/generator/dialect.js';
import { type Program, TreeDriver } from '../../src/compiler/tree-driver.js';
import type { CompileContext, IncludeRule, Source } from '../../src/core/driver-kit.js';
import { petalDialect } from './compiler/dialect.js';
import { type CompiledFile, checkClimb, climbs } from './compiler/includes.js';
import { translatePage } from './compiler/translation.js';
import { optionSchema, type PetalOptions } from './options.js';
import { parsePetal } from './parser/template.js';
import type { PetalTree } from './parser/tree.js';
import { Scope } from './runtime/scope.js';

/** An included part finds its variables in its scope. */
const NO_PARAMS = {};

/** `pt-BR`, then `pt`. */
function withParents(language: string): string[] {
  const parts = language.split('-');
  return parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('-'));
}

/** TAL and METAL, as Perl's Petal renders them. */
export default class PetalDriver extends TreeDriver<PetalOptions> {
  static override readonly type = 'petal';
  static override readonly extensions = ['.xhtml'];
  static override readonly embedTagName = 'CGIAPP';
  static override readonly schema = optionSchema;

  private readonly dialect = petalDialect(this);

  override parse(source: Source): PetalTree {
    return parsePetal(source, this);
  }

  protected override dialectFor(): Dialect {
    return this.dialect;
  }

  override compile(source: Source, context: CompileContext): CompiledFile {
    const tree = this.parse(source);
    for (const use of tree.uses.filter(climbs)) checkClimb(use, context);
    const whole = this.compileBody(tree.body, this.dialect);
    const macroNamed = this.macrosOf(tree);
    if (this.host.build === 'recording') for (const name of tree.macros.keys()) macroNamed(name);
    const service = this.options.translation_service;
    const object: Program = { tree, code: whole.code };
    const file: CompiledFile = {
      object,
      render: (params, run) =>
        whole(params, run, { scope: new Scope(params), file, depth: 0, fills: undefined }),
      renderPart(macro, run, { scope, depth, fills }) {
        const render = macro === undefined ? whole : macroNamed(macro);
        return render?.(NO_PARAMS, run, { scope, file, depth, fills }) ?? '';
      },
      // Those that climb have been looked for already.
      includes: () =>
        tree.uses
          .filter((use) => use.file !== '' && !climbs(use))
          .map((use) => ({ name: use.file, place: use.at })),
    };
    if (service) file.finish = (page) => translatePage(page, service);
    return file;
  }

  override get encoding(): string | undefined {
    return this.options.decode_charset;
  }

  override searchPaths(includePaths: readonly string[]): readonly string[] {
    return [...includePaths, ...this.options.base_dir];
  }

  override includeRule(name: string): IncludeRule {
    const beside = name.startsWith('.') ? 'only' : 'never';
    return { name: name.replace(/^\/+/, ''), beside, asWritten: true };
  }

  override chooseInFolder(fileNames: readonly string[]): string | undefined {
    const { language, lang, default_language } = this.options;
    const wanted = language || lang;
    if (!wanted) return undefined;
    return [wanted, default_language]
      .flatMap(withParents)
      .map((code) => fileNames.find((name) => name.startsWith(`${code}.`)))
      .find((name) => name !== undefined);
  }

  /** Each macro is compiled when it is first called. */
  private macrosOf({ macros }: PetalTree): (name: string) => RenderFunction | undefined {
    const compiled = new Map<string, RenderFunction>();
    return (name) => {
      const body = macros.get(name);
      if (body && !compiled.has(name)) compiled.set(name, this.compileBody(body, this.dialect));
      return compiled.get(name);
    };
  }
}
