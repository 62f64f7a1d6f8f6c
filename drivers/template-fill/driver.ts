import type { Dialect } from '../../src/compiler/generator/dialect.js';
import { type Program, TreeDriver } from '../../src/compiler/tree-driver.js';
import type { Paths } from '../../src/core/driver-kit.js';
import {
  type Compiled,
  type Limits,
  type Source,
  TemplateSyntaxError,
} from '../../src/core/driver-kit.js';
import { createDialect } from './compiler.js';
import { type ReportOptions, schema } from './options.js';
import { parseParagraph } from './parser/template.js';
import { Generation } from './runtime/generation.js';
import { Pages, type Paragraph } from './runtime/pages.js';
import type { ParagraphTree } from './runtime/tree.js';

/** The `object` of a template of this type. */
export interface ParagraphProgram extends Program {
  readonly tree: ParagraphTree;
  readonly options: ReportOptions;
  readonly limits: Limits;
  readonly paths: Paths;
}

/** The param by which a report tells a paragraph of itself. No field can spell the name. */
export const PLACEMENT = 'template-fill report';

export class Placement {
  constructor(
    readonly pages: Pages,
    readonly paragraph: Paragraph,
  ) {}
}

/** Perl's Text::TemplateFill. A template is a paragraph, by default the only one of a report. */
export default class TemplateFillDriver extends TreeDriver<ReportOptions> {
  static override readonly type: string = 'template-fill';
  static override readonly extensions: readonly string[] = ['.para'];
  static override readonly schema = schema;
  static override readonly anyCaseOptions: boolean = true;
  static override readonly defaultEscape: 'html' | 'none' = 'none';

  override parse(source: Source): ParagraphTree {
    const { limits, helpers, options } = this;
    const { embedTagName } = options;
    const reading = { limits, helpers, embedTagName, escape: this.escape, problems: [] };
    return parseParagraph(source, reading);
  }

  protected override dialectFor(): Dialect {
    return createDialect(this.helpers);
  }

  override searchPaths(includePaths: readonly string[]): readonly string[] {
    const { BaseDir } = this.options;
    return BaseDir ? [BaseDir, ...includePaths] : includePaths;
  }

  override compile(source: Source): Compiled {
    const { options, limits } = this;
    const escapes = this.escape === 'html';
    const tree = this.parse(source);
    const run = this.compileBody(tree.body, this.dialectFor());
    const object: ParagraphProgram = {
      tree,
      code: run.code,
      options,
      limits,
      paths: this.host.paths,
    };
    return {
      object,
      problems: () =>
        tree.problems.map(({ reason, at }) => new TemplateSyntaxError(reason, { place: at })),
      render(params, context) {
        const write = ({ pages, paragraph }: Placement): string =>
          run(params, context, new Generation(pages, paragraph, params, escapes));
        const placement = params[PLACEMENT];
        if (placement instanceof Placement && placement.paragraph.tree === tree) {
          return write(placement);
        }
        const pages = new Pages(options, limits);
        const paragraph: Paragraph = pages.add('', tree, () => write({ pages, paragraph }));
        return pages.generate(paragraph);
      },
    };
  }
}
