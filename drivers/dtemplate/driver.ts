import type { Dialect } from '../../src/compiler/generator/dialect.js';
import { type Program, TreeDriver } from '../../src/compiler/tree-driver.js';
import type { Compiled, Source } from '../../src/core/driver-kit.js';
import { createDialect, Lookup } from './compiler.js';
import { type Options, schema } from './options.js';
import { Syntax } from './parser/syntax.js';
import { parseTemplate } from './parser/template.js';
import type { TemplateTree } from './parser/tree.js';

/** Perl's dTemplate: `$name%format*encoders$`. */
export default class DTemplateDriver extends TreeDriver<Options> {
  static override readonly type: string = 'dtemplate';
  static override readonly extensions: readonly string[] = ['.dtmpl'];
  static override readonly schema = schema;
  static override readonly anyCaseOptions: boolean = true;

  private readonly syntax = new Syntax(this.options);

  override parse(source: Source): TemplateTree {
    const { syntax, options, helpers } = this;
    return parseTemplate(source, { syntax, options, helpers, escape: this.escape });
  }

  protected override dialectFor(): Dialect {
    return createDialect(this.options, this.helpers);
  }

  override compile(source: Source): Compiled {
    const { options, limits } = this;
    const tree = this.parse(source);
    const run = this.compileBody(tree.body, this.dialectFor());
    const object: Program = { tree, code: run.code };
    return {
      object,
      render: (params, context) =>
        run(params, context, new Lookup(params, context, options, limits)),
    };
  }
}
