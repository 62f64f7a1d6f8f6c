import type {
  Call,
  Expression,
  Hash,
  Member,
  Name,
  Node,
  Position,
  Statement,
  Tree,
} from '../../../src/compiler/tree.js';

/** `$name` or `${ 'name' }` at the start of a path: the variable that a value names. */
export interface Indirect extends Node<'indirect'> {
  readonly name: Expression;
  readonly args?: readonly Expression[] | undefined;
}

/** A variable and the steps after it. Named arguments are one last hash. */
export type Path = Name | Call | Indirect | Member;

/** `\path`, which is read when it is used. */
export interface Reference extends Node<'reference'> {
  readonly path: Path;
}

/** `(path = value)`, which gives the value. */
export interface Assignment extends Node<'assignment'> {
  readonly target: Path;
  readonly value: Expression;
}

/** The input is a capture, unless the filter follows a single expression. */
export interface Filtered extends Node<'filtered'> {
  readonly input: Expression;
  readonly name: Expression;
  readonly args: readonly Expression[];
  readonly alias?: Expression | undefined;
}

export interface Plugin extends Node<'plugin'> {
  readonly name: Expression;
  readonly args: readonly Expression[];
}

/** A DEFAULT, or an assignment to anything but a plain name. */
export interface SetPath extends Node<'setPath'> {
  readonly target: Path;
  readonly value: Expression;
  readonly isDefault: boolean;
}

/** The directives that name other templates. Only a WRAPPER has a body. */
export interface Invoke extends Node<'invoke'> {
  readonly directive: 'INCLUDE' | 'PROCESS' | 'INSERT' | 'WRAPPER';
  readonly names: readonly Expression[];
  readonly params: Hash;
  readonly body: readonly Statement[];
}

/** A named block is defined while parsing. One without a name runs where it stands. */
export interface Block extends Node<'block'> {
  readonly name: string | undefined;
  readonly body: readonly Statement[];
  /** The offset at which its text ends. */
  readonly end: number;
}

export interface Macro extends Node<'macro'> {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: readonly Statement[];
  readonly end: number;
}

export interface While extends Node<'while'> {
  readonly test: Expression;
  readonly body: readonly Statement[];
}

export interface Case {
  readonly at: Position;
  readonly match: Expression;
  readonly body: readonly Statement[];
}

export interface Switch extends Node<'switch'> {
  readonly value: Expression;
  readonly cases: readonly Case[];
  readonly otherwise: readonly Statement[];
}

export interface Catch {
  readonly at: Position;
  /** Undefined for the handler of all other types. */
  readonly type: string | undefined;
  readonly body: readonly Statement[];
}

export interface Try extends Node<'try'> {
  readonly body: readonly Statement[];
  readonly catches: readonly Catch[];
  readonly final: readonly Statement[];
}

export interface Throw extends Node<'throw'> {
  readonly type: Expression;
  readonly info: Expression | undefined;
}

export interface Flow extends Node<'flow'> {
  readonly directive: 'NEXT' | 'LAST' | 'RETURN' | 'STOP' | 'CLEAR';
}

/** PERL, RAWPERL or VIEW: an error when it is reached. */
export interface Unsupported extends Node<'unsupported'> {
  readonly directive: string;
}

export interface ToolkitTree extends Tree {
  /** By their full names, wherever they stand. */
  readonly blocks: ReadonlyMap<string, Block>;
  readonly meta: ReadonlyMap<string, string>;
}

declare module '../../../src/compiler/tree.js' {
  interface StatementKinds {
    setPath: SetPath;
    invoke: Invoke;
    block: Block;
    macro: Macro;
    while: While;
    switch: Switch;
    try: Try;
    throw: Throw;
    flow: Flow;
    unsupported: Unsupported;
  }

  interface ExpressionKinds {
    indirect: Indirect;
    reference: Reference;
    assignment: Assignment;
    filtered: Filtered;
    plugin: Plugin;
  }
}

export interface Step {
  readonly key: Expression;
  readonly args: readonly Expression[] | undefined;
}

export function literal(value: string | number | bigint, at: Position): Expression {
  return { kind: 'literal', at, value };
}

/** The text of a literal, or undefined for what is only known when rendering. */
export function fixedText(node: Expression): string | undefined {
  return node.kind === 'literal' ? String(node.value) : undefined;
}

export function isPath(node: Expression): node is Path {
  if (node.kind === 'member') return isPath(node.object);
  return node.kind === 'name' || node.kind === 'call' || node.kind === 'indirect';
}

export function stepsOf(path: Path): Step[] {
  if (path.kind === 'member') {
    return [...stepsOf(path.object as Path), { key: path.key, args: path.args }];
  }
  if (path.kind === 'indirect') return [{ key: path.name, args: path.args }];
  return [{ key: literal(path.name, path.at), args: path.kind === 'call' ? path.args : undefined }];
}
