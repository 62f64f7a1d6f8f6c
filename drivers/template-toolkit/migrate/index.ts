import type { CompileContext, Source } from '../../../src/core/driver-kit.js';
import type { PortableDialect } from '../../../src/migrate/portable/dialect.js';
import type { Part, PortableTemplate, Trial } from '../../../src/migrate/portable/form.js';
import type TemplateToolkitDriver from '../driver.js';
import type { Block, Macro, ToolkitTree } from '../parser/nodes.js';
import { ToolkitLowering } from './lowering.js';
import { OldFile } from './reach.js';
import { Survey } from './survey.js';
import { trialOf } from './trial.js';

/** The files of one migration, and their blocks and macros as parts. */
class Tree extends Survey {
  private readonly parts = new Map<Block | Macro, Part>();
  private readonly definitions = new Map<Part, Block | Macro>();
  private readonly frame = this.frameOfOptions();

  lower(source: Source): PortableTemplate {
    const file = this.reach.files.get(source.file) as OldFile;
    return { ...this.lowering(file, file.name).page(this.frame), trial: this.trial(file) };
  }

  private lowering(file: OldFile, component: string): ToolkitLowering {
    return new ToolkitLowering(this, file, component, (definition) => this.partFor(definition));
  }

  private trial(file: OldFile, subject?: Block | Macro): (trial: Trial) => ToolkitTree {
    return (trial) => {
      const needs = trial.needs.flatMap((part) => this.definitions.get(part) ?? []);
      return trialOf(file, subject, subject ? [...needs, subject] : needs, trial);
    };
  }

  private partFor(definition: Block | Macro): Part {
    const known = this.parts.get(definition);
    if (known) return known;
    const { kind, name = '', at } = definition;
    const file = this.reach.files.get(at.source.file) as OldFile;
    const part: Part = {
      source: { file: `${at.source.file}#${at.offset}`, text: '' },
      origin: at.source,
      at,
      name,
      macro: this.macroName(kind, name),
      parameters: definition.kind === 'macro' ? definition.parameters : [],
      template: () => ({
        ...this.lowering(file, name).part(definition),
        trial: this.trial(file, definition),
      }),
    };
    this.parts.set(definition, part);
    this.definitions.set(part, definition);
    return part;
  }

  private frameOfOptions(): Part | undefined {
    const { PRE_PROCESS, PROCESS, WRAPPER, POST_PROCESS } = this.options;
    if (![PRE_PROCESS, PROCESS, WRAPPER, POST_PROCESS].some((names) => names?.length))
      return undefined;
    const source = { file: 'the options', text: '' };
    const file = new OldFile({ source, body: [], blocks: new Map(), meta: new Map() }, 'frame');
    const template = (): PortableTemplate =>
      this.lowering(file, file.name).frame({ source, offset: 0 });
    return { source, origin: source, name: file.name, template };
  }
}

const trees = new WeakMap<TemplateToolkitDriver, Tree>();

function survey(
  driver: TemplateToolkitDriver,
  sources: readonly Source[],
  context: CompileContext,
): Tree {
  trees.set(driver, new Tree(driver, context, sources));
  return trees.get(driver) as Tree;
}

export default {
  survey,
  lower(driver, source, context) {
    const known = trees.get(driver);
    return (known?.reach.files.has(source.file) ? known : survey(driver, [source], context)).lower(
      source,
    );
  },
  view: (driver) => (trees.get(driver) as Tree).view(),
  hasDynamicScope: true,
  pageVariable: 'template',
  lenientOptions: { STRICT: false },
  partOptions: { PRE_PROCESS: [], PROCESS: '', WRAPPER: [], POST_PROCESS: [] },
} satisfies PortableDialect<TemplateToolkitDriver>;
