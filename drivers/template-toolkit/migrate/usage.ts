import type { Expression, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import { fixedText, type Macro } from '../parser/nodes.js';
import { isVirtual } from './helpers.js';
import type { OldFile } from './reach.js';

/** `passed` is an argument of a function or the list of a loop, and `compared` any other operand. */
export type Use = 'tested' | 'compared' | 'escaped' | 'owner' | 'passed' | 'value';

/** Where a variable gets a value: an expression, each item of one, or nothing that is known. */
export interface Origin {
  readonly value?: Expression | undefined;
  readonly isItem?: boolean;
}

/** What all the files do with a name, as a variable or as a key. */
export class NameUsage {
  readonly uses = new Set<Use>();
  /** How much more often it is written with arguments than without, as a key and as a variable. */
  readonly calls = { key: 0, variable: 0 };
  /** Whether a virtual method looks at it, to which a missing value is not the same as `''`. */
  isInspected = false;
  /** Whether it is asked for a key that only an object or a hash would have. */
  hasFields = false;
  isRead = false;
  readonly origins = new Map<OldFile, Origin[]>();

  isOnly(...uses: Use[]): boolean {
    return [...this.uses].every((use) => uses.includes(use));
  }
}

/** The last name of a path. */
export function nameOf(node: Expression): string | undefined {
  if (node.kind === 'name' || node.kind === 'call') return node.name;
  return node.kind === 'member' ? fixedText(node.key) : undefined;
}

export function argumentsOf(node: Expression): readonly Expression[] {
  return ((node.kind === 'member' || node.kind === 'call') && node.args) || [];
}

/** The way in which the templates of a tree use each name. The view of the data follows from it. */
export class Usage {
  /** The keys of `loop` that are read where only an including file has a loop. */
  readonly keysOfLoop = new Set<string>();
  /** Whether any file assigns to a name that is computed. */
  setsComputedNames = false;
  private readonly inLoops = new Set<unknown>();
  private readonly names = new Map<string, NameUsage>();
  private readonly useOf = new Map<Expression, Use>();
  private readonly macros: readonly Macro[];

  constructor(files: readonly OldFile[]) {
    this.macros = files.flatMap(({ macros }) => macros);
    for (const file of files)
      walk<Statement | Expression>(file.tree.body, (node) => this.visit(node, file));
  }

  of(name: string): NameUsage {
    if (!this.names.has(name)) this.names.set(name, new NameUsage());
    return this.names.get(name) as NameUsage;
  }

  /** The variables that some file reads or sets. */
  variables(): string[] {
    return [...this.names].flatMap(([name, one]) => (one.isRead || one.origins.size ? name : []));
  }

  private mark(use: Use, nodes: readonly Expression[]): void {
    for (const node of nodes) this.useOf.set(node, use);
  }

  private bind(name: string | undefined, file: OldFile, origin: Origin): void {
    if (name === undefined) return;
    const { origins } = this.of(name);
    origins.set(file, [...(origins.get(file) ?? []), origin]);
  }

  private bindNamed(node: Expression | undefined, file: OldFile): void {
    for (const { key, value } of node?.kind === 'hash' ? node.entries : [])
      this.bind(fixedText(key), file, { value });
  }

  private visit(node: Statement | Expression, file: OldFile): void {
    switch (node.kind) {
      case 'if':
        this.mark(
          'tested',
          node.branches.map(({ test }) => test),
        );
        break;
      case 'while':
      case 'conditional':
        this.mark('tested', [node.test]);
        break;
      case 'not':
        this.mark('tested', [node.operand]);
        break;
      case 'logical':
        this.mark(this.useOf.get(node) === 'tested' ? 'tested' : 'value', [node.left, node.right]);
        break;
      case 'operation':
        if (node.operator !== '_') this.mark('compared', node.operands);
        break;
      case 'filtered':
        this.mark(fixedText(node.name) === 'html' ? 'escaped' : 'compared', [node.input]);
        break;
      case 'loop':
        this.mark('passed', [node.list]);
        walk<Expression>(node.body, (one) => void (one.kind === 'member' && this.inLoops.add(one)));
        this.bind(node.variable, file, { value: node.list, isItem: true });
        break;
      case 'assign':
        this.bind(node.name, file, { value: node.value });
        break;
      case 'setPath':
      case 'assignment': {
        let root: Expression = node.target;
        while (root.kind === 'member') root = root.object;
        // Setting a key makes a hash of a variable that is missing.
        const value: Expression =
          root === node.target ? node.value : { kind: 'hash', at: node.at, entries: [] };
        this.bind(nameOf(root), file, { value });
        this.setsComputedNames ||= root.kind === 'indirect';
        break;
      }
      case 'invoke':
        this.bindNamed(node.params, file);
        if (node.directive === 'WRAPPER') this.bind('content', file, {});
        break;
      case 'name':
      case 'call':
      case 'member':
        this.visitPath(node, file);
    }
  }

  private visitPath(node: Expression, file: OldFile): void {
    const name = nameOf(node);
    const args = argumentsOf(node);
    if (node.kind === 'member') {
      this.mark('owner', [node.object]);
      if (name && nameOf(node.object) === 'loop' && !this.inLoops.has(node))
        this.keysOfLoop.add(name);
      const owner = this.of(nameOf(node.object) ?? '');
      if (name === undefined || isVirtual(name)) owner.isInspected ||= name !== undefined;
      else if (!/^-?\d+$/.test(name)) owner.hasFields = true;
    }
    if (name === undefined) return;
    const usage = this.of(name);
    usage.uses.add(this.useOf.get(node) ?? 'value');
    usage.calls[node.kind === 'member' ? 'key' : 'variable'] += args.length > 0 ? 1 : -1;
    const macros = node.kind === 'member' ? [] : this.macros.filter((one) => one.name === name);
    usage.isRead ||= node.kind !== 'member';
    // What a virtual method is given may be stored.
    if (macros.length === 0 && !isVirtual(name)) this.mark('passed', args);
    for (const { parameters } of macros) {
      for (const [index, one] of parameters.entries()) this.bind(one, file, { value: args[index] });
      this.bindNamed(args[parameters.length], file);
    }
  }
}
