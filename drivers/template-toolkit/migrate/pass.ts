import type { Position, Statement } from '../../../src/compiler/tree.js';
import type { Source } from '../../../src/core/driver-kit.js';
import type {
  Binding,
  MacroStep,
  PortableTemplate,
  Step,
} from '../../../src/migrate/portable/form.js';
import type TemplateToolkitDriver from '../driver.js';
import type { ToolkitOptions } from '../options/schema.js';
import type { Block, Macro, ToolkitTree } from '../parser/nodes.js';
import type { Includable, SharedPart, Surroundings } from './parts.js';
import type { Scope } from './scope.js';

/** A file as it is lowered on its own. */
export interface Summary {
  readonly pass: Pass;
  readonly scope: Scope;
  readonly template: PortableTemplate;
}

export interface Files {
  find(name: string, from: Source): Source | undefined;
  treeOf(source: Source): ToolkitTree;
  /** Nothing for a file that includes itself. */
  summaryOf(source: Source): Summary | undefined;
  /** Nothing for a file or a part that is still being lowered. */
  stepsOf(included: Source): readonly Step[] | undefined;
  partFor(name: string, original: Includable, caller: Pass): SharedPart;
}

/** A block or a macro that has become a macro of the target. */
export interface Routine {
  readonly step: MacroStep;
  readonly parameters: ReadonlyMap<string, Binding>;
  /** Its loop variables, which a PROCESS of it would leave set. */
  readonly writes: ReadonlySet<string>;
}

/** What one pass over a page collects, from the page and from all that is inlined in it. */
export class Pass {
  readonly options: ToolkitOptions;
  readonly escapes: boolean;
  /** The blocks of the page and of the files given to PROCESS. */
  readonly blocks: Map<string, Block>;
  readonly macros: Map<string, Macro>;
  /** The files and blocks that are being inlined, innermost last. */
  readonly running: (ToolkitTree | Block | Macro)[] = [];
  /** Null for what cannot be a macro. */
  readonly routines = new Map<Block | Macro, Routine | null>();
  readonly used = new Set<Block | Macro>();
  /** What runs in the parts that it includes, and is proven with those. */
  readonly usedInParts = new Set<Block | Macro>();
  /** What the page defines only for other files. */
  readonly unused: (Block | Macro)[] = [];
  /** What has been shown never to run. */
  readonly leftOut: Statement[] = [];
  /** Every name given to INCLUDE and its like, which a block of an including file would hide. */
  readonly namesUsed = new Set<string>();
  /** The fixed starts of the computed names that it reads. */
  readonly prefixesRead = new Set<string>();
  readonly excerpted = new Set<Source>();
  readonly notes: { at: Position; text: string }[] = [];
  dependsOnPage = false;
  hasLoops = false;
  private readonly copied = new Set<object>();
  private repeated = 0;

  constructor(
    readonly driver: TemplateToolkitDriver,
    readonly files: Files,
    readonly page: ToolkitTree,
    /** Only a part has any. */
    readonly around?: Surroundings,
  ) {
    this.options = driver.options;
    this.escapes = driver.escape === 'html';
    this.blocks = new Map(page.blocks);
    this.macros = new Map(around?.macros);
  }

  /** Whether the options put templates around each page, so that no page can be an include too. */
  get isFramed(): boolean {
    const { PRE_PROCESS, WRAPPER, POST_PROCESS } = this.options;
    return [PRE_PROCESS, WRAPPER, POST_PROCESS].some((names) => names?.length);
  }

  blockNamed(name: string): Block | undefined {
    const files = this.running.filter((one) => 'blocks' in one);
    return (
      this.blocks.get(name) ??
      this.around?.imported.get(name) ??
      files.findLast(({ blocks }) => blocks.has(name))?.blocks.get(name) ??
      this.around?.visible.get(name)
    );
  }

  surroundings(): Surroundings {
    const imported = new Map([...(this.around?.imported ?? []), ...this.blocks]);
    const running = this.running.flatMap((one) => ('blocks' in one ? [...one.blocks] : []));
    const visible = new Map([...(this.around?.visible ?? []), ...running, ...imported]);
    return { imported, visible, macros: new Map(this.macros) };
  }

  macroNamesUsed(): string[] {
    return [...this.used, ...this.usedInParts].flatMap((one) =>
      one.kind === 'macro' ? one.name : [],
    );
  }

  /** Nothing for a first copy, and for any other the size of all such repeats so far. */
  countCopy(original: ToolkitTree | Block | Macro): number {
    if (!this.copied.has(original)) {
      this.copied.add(original);
      return 0;
    }
    const size =
      'kind' in original ? original.end - original.at.offset : original.source.text.length;
    this.repeated += size;
    return this.repeated;
  }

  note(at: Position, text: string): void {
    this.notes.push({ at, text });
  }
}
