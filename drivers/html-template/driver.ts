import type { z } from 'zod';
import type { Dialect } from '../../src/compiler/generator/dialect.js';
import { mergeTexts } from '../../src/compiler/generator/merge-texts.js';
import type { Tree } from '../../src/compiler/tree.js';
import { type Program, TreeDriver } from '../../src/compiler/tree-driver.js';
import type { CompileContext, Compiled, IncludeRule, Source } from '../../src/core/driver-kit.js';
import { createQuery, type Query } from './api.js';
import { createDialect } from './compiler/dialect.js';
import { analyzeScopes } from './compiler/scopes.js';
import { IGNORED_OPTIONS, type Options, perlSchema } from './options/schema.js';
import { type Flavour, resolveSettings, type Settings } from './options/settings.js';
import { parseTemplate } from './parser/template.js';

/** The `object` of a template in this family. */
interface TemplateObject extends Program {
  readonly query: Query;
}

/** The base of `native` and the three `html-template` types. */
export abstract class FamilyDriver extends TreeDriver<Options> {
  static readonly flavour: Flavour = 'plain';
  static override readonly extensions: readonly string[] = ['.html', '.tmpl'];
  static override readonly embedTagName: string | readonly string[] = 'cgiapp_embed';
  static override readonly schema: z.ZodObject = perlSchema;
  static override readonly nativeOptions: readonly string[] = IGNORED_OPTIONS;
  static override readonly anyCaseOptions: boolean = true;

  readonly settings: Settings = resolveSettings(
    (this.constructor as typeof FamilyDriver).flavour,
    this,
  );

  override get readsQuery(): boolean {
    return true;
  }

  override get encoding(): string | undefined {
    return this.options.utf8 ? 'utf-8' : undefined;
  }

  override searchPaths(includePaths: readonly string[]): readonly string[] {
    const { path } = this.options;
    const { resolve } = this.host.paths;
    const root = this.host.environment('HTML_TEMPLATE_ROOT');
    if (!root) return [...path, ...includePaths];
    return [resolve(root), ...path, ...includePaths, ...path.map((each) => resolve(root, each))];
  }

  override includeRule(name: string): IncludeRule {
    if (this.options.searchPathOnInclude) return { beside: 'never', asWritten: true };
    if (this.settings.flavour === 'native') return super.includeRule(name);
    return { beside: 'first', asWritten: true };
  }

  override parse(source: Source, context: CompileContext): Tree {
    return parseTemplate(source, context, this.settings);
  }

  override compile(source: Source, context: CompileContext): Compiled {
    const tree = this.parse(source, context);
    const merged = { ...tree, body: mergeTexts(tree.body) };
    const render = this.compileBody(merged.body, this.dialectFor(merged));
    const query = createQuery(() => analyzeScopes(tree, this.settings));
    const object: TemplateObject = { tree, code: render.code, query };
    return { render, object };
  }

  protected override dialectFor(tree: Tree): Dialect {
    return createDialect(analyzeScopes(tree, this.settings), tree.source);
  }
}

/** Perl's HTML::Template. */
export default class HtmlTemplateDriver extends FamilyDriver {
  static override readonly type = 'html-template';
}
