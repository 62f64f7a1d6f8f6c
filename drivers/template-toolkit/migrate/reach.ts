import type { Expression, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import { type CompileContext, type Source, TemplateError } from '../../../src/core/driver-kit.js';
import type TemplateToolkitDriver from '../driver.js';
import { listed } from '../options/schema.js';
import {
  type Block,
  fixedText,
  type Invoke,
  type Macro,
  type ToolkitTree,
} from '../parser/nodes.js';
import { optionNeededBy } from '../runtime/render/lookup.js';

const ANYWHERE: Source = { file: undefined, text: '' };

/** A file of the old tree, with what it defines and names. */
export class OldFile {
  readonly macros: Macro[] = [];
  readonly invokes: Invoke[] = [];
  readonly callers = new Set<OldFile>();
  /** The files whose variables, blocks and macros it takes over. */
  readonly processed = new Set<OldFile>();

  constructor(
    readonly tree: ToolkitTree,
    readonly name: string,
  ) {
    walk<Statement>(tree.body, (node) => {
      if (node.kind === 'macro') this.macros.push(node);
      if (node.kind === 'invoke' && node.directive !== 'INSERT') this.invokes.push(node);
    });
  }
}

/** The operands of a row of `_`, or else the expression itself. */
export function piecesOf(node: Expression): Expression[] {
  const isJoined = node.kind === 'operation' && node.operator === '_';
  return isJoined ? node.operands.flatMap(piecesOf) : [node];
}

/** What a computed name may come to. */
export function patternOf(node: Expression): RegExp {
  const pieces = piecesOf(node).map((one) => fixedText(one)?.replace(/\W/g, '\\$&') ?? '(.*)');
  return new RegExp(`^${pieces.join('')}$`, 's');
}

function closure(
  start: Iterable<OldFile>,
  next: (file: OldFile) => Iterable<OldFile>,
): Set<OldFile> {
  const found = new Set(start);
  for (const file of found) for (const other of next(file)) found.add(other);
  return found;
}

/** The files of a migration and all that they name, and which of them can see each other's names. */
export class Reach {
  readonly files = new Map<string | undefined, OldFile>();
  /** The files that the options run before each page. */
  private readonly preludes: OldFile[];
  private readonly choices = new Map<Expression, Map<string, Source>>();
  private readonly found = new Map<string, Source | undefined>();
  private readonly macroNames = new Set<string>();
  private readonly families = new Map<OldFile, OldFile[]>();

  constructor(
    private readonly driver: TemplateToolkitDriver,
    private readonly context: CompileContext,
    sources: readonly Source[],
  ) {
    const { PRE_PROCESS, PROCESS, WRAPPER, POST_PROCESS, DELIMITER } = driver.options;
    const named = (option: string | string[] | undefined): OldFile[] =>
      listed(option, DELIMITER).flatMap((name) => this.add(this.find(name)) ?? []);
    for (const source of sources) this.add(source);
    this.preludes = [PRE_PROCESS, PROCESS].flatMap(named);
    [WRAPPER, POST_PROCESS].forEach(named);
    // This adds the files that it comes to.
    for (const file of this.files.values()) this.link(file, (name) => this.fixedChoice(name, file));
    for (const { macros } of this.files.values())
      for (const { name } of macros) this.macroNames.add(name);
    const computed = [...this.files.values()].map((file) => {
      // A file that is running cannot be included again.
      const running = driver.options.RECURSION ? new Set<OldFile>() : this.callersOf(file);
      return [file, running] as const;
    });
    const likely = this.likelyChoices();
    for (const [file, running] of computed)
      this.link(file, (name) => this.choose(name, running, likely));
  }

  /** Nothing if no file has the name, or the options forbid it. */
  find(name: string): Source | undefined {
    const option = optionNeededBy(name, this.driver.host.paths);
    if (name === '' || (option && !this.driver.options[option])) return undefined;
    if (!this.found.has(name)) this.found.set(name, this.context.readIfExists(name, ANYWHERE));
    return this.found.get(name);
  }

  /** The files that a computed name may mean, by their names. */
  choicesFor(name: Expression): ReadonlyMap<string, Source> {
    return this.choices.get(name) ?? new Map();
  }

  /** The files whose variables, blocks and macros a file may see, itself first. */
  familyOf(file: OldFile): readonly OldFile[] {
    let family = this.families.get(file);
    if (!family) {
      const processed = (start: Iterable<OldFile>): Set<OldFile> =>
        closure(start, (one) => one.processed);
      family = [...processed([...processed([file]), ...this.preludes, ...this.callersOf(file)])];
      this.families.set(file, family);
    }
    return family;
  }

  /** The blocks that a name may mean in a file, the likeliest first. None if it means a file. */
  blocksNamed(name: string, file: OldFile): Block[] {
    const own = file.tree.blocks.get(name);
    if (own) return [own];
    const blocksIn = (files: Iterable<OldFile>): Block[] =>
      [...files].flatMap(({ tree }) => tree.blocks.get(name) ?? []);
    // A block that PROCESS has brought in goes before a file of its name.
    if (this.find(name)) return blocksIn(closure(file.processed, (one) => one.processed));
    const near = blocksIn(this.familyOf(file));
    return near.length > 0 ? near : blocksIn(this.files.values());
  }

  macrosNamed(name: string, file: OldFile): Macro[] {
    if (!this.macroNames.has(name)) return [];
    const macrosIn = ({ macros }: OldFile): Macro[] => macros.filter((one) => one.name === name);
    const own = macrosIn(file);
    return own.length > 0 ? own : this.familyOf(file).flatMap(macrosIn);
  }

  private callersOf(file: OldFile): Set<OldFile> {
    return closure([file], (one) => one.callers);
  }

  private add(source: Source | undefined): OldFile | undefined {
    if (!source) return undefined;
    try {
      if (!this.files.has(source.file))
        this.files.set(source.file, new OldFile(this.driver.parse(source), this.nameOf(source)));
    } catch (thrown) {
      // A file that does not parse is reported when its own turn comes.
      if (!(thrown instanceof TemplateError)) throw thrown;
    }
    return this.files.get(source.file);
  }

  /** The shortest name that finds a file. */
  private nameOf({ file = '' }: Source): string {
    const steps = file.split(this.driver.host.paths.sep);
    const names = steps.map((_, count) => steps.slice(-count - 1).join('/'));
    return names.find((name) => this.find(name)?.file === file) ?? file;
  }

  private fixedChoice(node: Expression, file: OldFile): Source[] {
    const name = fixedText(node);
    const source = name === undefined || file.tree.blocks.has(name) ? undefined : this.find(name);
    return source ? [source] : [];
  }

  /** For a name without a fixed start: the files that a quoted text names, or no other file, except whole pages. */
  private likelyChoices(): Set<OldFile> {
    const files = [...this.files.values()];
    const quoted = new Set<unknown>();
    for (const { tree } of files) {
      walk<Statement>(tree.body, (node) => {
        const values =
          node.kind === 'invoke'
            ? node.params.entries.map(({ value }) => value)
            : node.kind === 'assign'
              ? [node.value]
              : [];
        walk<Expression>(values, (one) => void quoted.add(fixedText(one)));
      });
    }
    const pages = closure(
      files.filter(({ tree }) => /<html\b/i.test(tree.source.text)),
      (one) => one.callers,
    );
    return new Set(
      files.filter(
        (file) => quoted.has(file.name) || (file.callers.size === 0 && !pages.has(file)),
      ),
    );
  }

  private choose(
    node: Expression,
    running: ReadonlySet<OldFile>,
    likely: ReadonlySet<OldFile>,
  ): Source[] {
    if (node.kind === 'literal') return [];
    const pattern = patternOf(node);
    const isOpen = piecesOf(node)[0]?.kind !== 'literal';
    const fitting = [...this.files.values()].filter(
      (file) => pattern.test(file.name) && !running.has(file) && (!isOpen || likely.has(file)),
    );
    this.choices.set(node, new Map(fitting.map(({ name, tree }) => [name, tree.source])));
    return fitting.map(({ tree }) => tree.source);
  }

  private link(file: OldFile, sourcesOf: (name: Expression) => Source[]): void {
    for (const { names, directive } of file.invokes) {
      for (const source of names.flatMap(sourcesOf)) {
        const other = this.add(source);
        other?.callers.add(file);
        if (other && directive === 'PROCESS') file.processed.add(other);
      }
    }
  }
}
