import type { Source } from '../core/source.js';

/** Where a node starts. Nodes of an included file point into that file. */
export interface Position {
  readonly source: Source;
  readonly offset: number;
}

export interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly at: Position;
}

export interface Text extends Node<'text'> {
  readonly text: string;
}

/** A comment of the template language, which prints nothing. */
export interface Comment extends Node<'comment'> {
  readonly text: string;
}

export interface Print extends Node<'print'> {
  readonly value: Expression;
  /** A key of the dialect's `printers`. Every dialect has `html` and `none`. */
  readonly escape: string;
  /** Printed as it is, in place of a value that is null or undefined. */
  readonly fallback?: string | undefined;
}

export interface Branch {
  readonly at: Position;
  readonly test: Expression;
  readonly body: readonly Statement[];
}

export interface If extends Node<'if'> {
  readonly branches: readonly Branch[];
  readonly otherwise: readonly Statement[];
}

export interface Loop extends Node<'loop'> {
  readonly list: Expression;
  /** The name of each item, where the template gives one. */
  readonly variable?: string | undefined;
  readonly body: readonly Statement[];
}

/** An include that was read while parsing. Its body runs in the scope of the tag. */
export interface Include extends Node<'include'> {
  /** As written in the tag. */
  readonly name: string;
  readonly source: Source;
  readonly body: readonly Statement[];
}

export interface Assign extends Node<'assign'> {
  readonly name: string;
  readonly value: Expression;
}

/** Evaluates an expression for its effect. */
export interface Evaluate extends Node<'evaluate'> {
  readonly value: Expression;
}

export type LiteralValue = string | number | bigint | boolean | null | undefined;

export interface Literal extends Node<'literal'> {
  readonly value: LiteralValue;
}

/** A variable, in the spelling of the template. */
export interface Name extends Node<'name'> {
  readonly name: string;
}

/** One step of a path. `args` is there if the step is written as a call. */
export interface Member extends Node<'member'> {
  readonly object: Expression;
  readonly key: Expression;
  readonly args?: readonly Expression[] | undefined;
}

/** A function that the template calls by name: a helper, or one of the dialect's own. */
export interface Call extends Node<'call'> {
  readonly name: string;
  readonly args: readonly Expression[];
}

/** An operator, or any other fixed function of its operands: a key of the dialect's `operators`. */
export interface Operation extends Node<'operation'> {
  readonly operator: string;
  readonly operands: readonly Expression[];
}

export interface Not extends Node<'not'> {
  readonly operand: Expression;
}

/** Short-circuits by the dialect's truth, and gives one of its operands. */
export interface Logical extends Node<'logical'> {
  readonly operator: 'and' | 'or';
  readonly left: Expression;
  readonly right: Expression;
}

export interface Conditional extends Node<'conditional'> {
  readonly test: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

export interface List extends Node<'list'> {
  readonly items: readonly Expression[];
}

export interface Hash extends Node<'hash'> {
  readonly entries: readonly { readonly key: Expression; readonly value: Expression }[];
}

/** Runs a component, and gives its output as `SafeHtml`. */
export interface Embed extends Node<'embed'> {
  readonly component: Expression;
  readonly args: readonly Expression[];
}

/** The output of some statements, as a string. */
export interface Capture extends Node<'capture'> {
  readonly body: readonly Statement[];
}

/** A dialect adds kinds of its own by augmenting this interface, and gives their emitters. */
export interface StatementKinds {
  text: Text;
  comment: Comment;
  print: Print;
  if: If;
  loop: Loop;
  include: Include;
  assign: Assign;
  evaluate: Evaluate;
}

/** Open to dialects in the same way. */
export interface ExpressionKinds {
  literal: Literal;
  name: Name;
  member: Member;
  call: Call;
  operation: Operation;
  not: Not;
  logical: Logical;
  conditional: Conditional;
  list: List;
  hash: Hash;
  embed: Embed;
  capture: Capture;
}

export type Statement = StatementKinds[keyof StatementKinds];
export type Expression = ExpressionKinds[keyof ExpressionKinds];

export interface Tree {
  readonly source: Source;
  readonly body: readonly Statement[];
  /** Includes that have no node, because a block opens on one side of them and ends on the other. */
  readonly splicedIncludes?: readonly Omit<Include, 'kind' | 'body'>[];
}
