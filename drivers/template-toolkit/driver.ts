import type { RenderFunction } from '../../src/compiler/generator/compile.js';
import type { Dialect } from '../../src/compiler/generator/dialect.js';
import type { Statement, Tree } from '../../src/compiler/tree.js';
import { type Program, TreeDriver } from '../../src/compiler/tree-driver.js';
import {
  BoundedCache,
  type CompileContext,
  type IncludeRule,
  isBuiltInHelper,
  type Source,
  TemplateError,
} from '../../src/core/driver-kit.js';
import { neededFiles, unsupportedIn } from './compiler/check.js';
import { constantAt } from './compiler/constants.js';
import { dialectOf } from './compiler/dialect.js';
import { Unit } from './compiler/unit.js';
import { IGNORED_OPTIONS, listed, schema, type ToolkitOptions } from './options/schema.js';
import type { ToolkitTree } from './parser/nodes.js';
import { parseTemplate } from './parser/statements.js';
import { standardFilters } from './runtime/filters/index.js';
import { type CompiledDocument, optionNeededBy } from './runtime/render/lookup.js';
import { renderPage } from './runtime/render/page.js';
import { Render } from './runtime/render/render.js';
import type { Body, Document, Setup, Trust } from './runtime/render/setup.js';
import { htmlOf } from './runtime/values/markup.js';
import { decrement, increment } from './runtime/values/ranges.js';
import { textOf } from './runtime/values/values.js';
import { createMethods } from './runtime/vmethods/index.js';

const TEXTS_KEPT = 200;

/** Perl's Template Toolkit 2. */
export default class TemplateToolkitDriver extends TreeDriver<ToolkitOptions> {
  static override readonly type = 'template-toolkit';
  static override readonly extensions = ['.tmpl', '.tt', '.tt2', '.xhtml'];
  static override readonly embedTagName = 'CGIAPP';
  static override readonly schema = schema;
  static override readonly nativeOptions = IGNORED_OPTIONS;
  static override readonly anyCaseOptions = true;

  private readonly texts = new BoundedCache<string, Document>(TEXTS_KEPT);
  private readonly hasBlocks = Object.keys(this.options.BLOCKS).length > 0;
  private readonly setup: Setup = {
    options: this.options,
    limits: this.limits,
    host: this.host,
    escapes: this.escape === 'html',
    methods: createMethods(this.escape === 'html', this.options.VMETHODS),
    filters: standardFilters(this.escape === 'html'),
    helpers: this.helpers,
    variables: new Map<string, unknown>([
      ['inc', increment],
      ['dec', decrement],
      ...Object.entries(this.helpers).filter(([, helper]) => !isBuiltInHelper(helper)),
      ...Object.entries(this.options.VARIABLES ?? this.options.PRE_DEFINE ?? {}),
    ]),
    block: (name) => (this.hasBlocks ? this.optionBlock(name) : undefined),
    compileText: (text, trust) => this.compileText(text, trust),
  };

  override get encoding(): string | undefined {
    return this.options.ENCODING;
  }

  override searchPaths(includePaths: readonly string[]): readonly string[] {
    const { INCLUDE_PATH = [], DELIMITER } = this.options;
    return [...includePaths, ...INCLUDE_PATH.flatMap((paths) => listed(paths, DELIMITER))];
  }

  /** As in Perl, a relative name starts from the working folder, and never from its file. */
  override includeRule(name: string): IncludeRule {
    const option = optionNeededBy(name, this.host.paths);
    const rule = { beside: 'never', asWritten: true } as const;
    return option && this.options[option]
      ? { ...rule, name: this.host.paths.resolve(name), unconfined: true }
      : rule;
  }

  override parse(source: Source): ToolkitTree {
    return parseTemplate(source, {
      options: this.options,
      embedTagNames: this.options.embedTagName,
      limits: this.limits,
      escape: this.escape,
      constant: (path) => constantAt(path, this.setup),
    });
  }

  override compile(source: Source, context: CompileContext): CompiledDocument {
    const tree = this.parse(source);
    const document = this.compileTree(tree, 'template');
    if (this.host.build === 'recording') {
      for (const name of Object.keys(this.options.BLOCKS)) this.optionBlock(name);
    }
    const object: Program = { tree, code: document.body.code };
    return {
      document,
      object,
      render: (params, run) => renderPage(new Render(this.setup, params, run), document),
      problems: () => unsupportedIn(tree),
      includes: () => neededFiles(tree, this.options, (name) => this.treeOf(name, source, context)),
    };
  }

  protected override dialectFor(_: Tree, trust: Trust = 'template', isMacro = false): Dialect {
    const compileMacro = (body: readonly Statement[]): Body =>
      this.compileBody(body, this.dialectFor(_, trust, true));
    return dialectOf(new Unit(this.setup, trust, isMacro, compileMacro));
  }

  private compileTree(tree: ToolkitTree, trust: Trust): Document & { body: RenderFunction } {
    const compile = (body: readonly Statement[]): RenderFunction =>
      this.compileBody(body, this.dialectFor(tree, trust));
    const blocks = new Map([...tree.blocks].map(([name, { body }]) => [name, compile(body)]));
    return { source: tree.source, meta: tree.meta, body: compile(tree.body), blocks };
  }

  private compileText(text: string, trust: Trust): Document {
    const key = `${trust} ${text}`;
    const compile = (): Document => this.compileTree(this.parse({ file: undefined, text }), trust);
    return this.texts.get(key) ?? this.texts.set(key, compile());
  }

  private optionBlock(name: string): Document | Body | undefined {
    const { BLOCKS } = this.options;
    const block = Object.hasOwn(BLOCKS, name) ? BLOCKS[name] : undefined;
    if (block === undefined) return undefined;
    if (typeof block === 'string') return this.compileText(block, 'template');
    const print = this.setup.escapes ? htmlOf : textOf;
    return (_params, _context, state) => print(block((state as Render).appContext as never));
  }

  /** A file that does not parse is reported when its own turn comes. */
  private treeOf(name: string, from: Source, context: CompileContext): ToolkitTree | undefined {
    try {
      const source = context.readIfExists(name, from);
      return source && this.parse(source);
    } catch (thrown) {
      if (thrown instanceof TemplateError) return undefined;
      throw thrown;
    }
  }
}
