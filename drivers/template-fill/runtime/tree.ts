import type { Expression, Node, Position, Tree } from '../../../src/compiler/tree.js';
import type { WrittenOptions } from '../options.js';

/** The `LineTerminator`, which the report can change at any time. */
type LineEnd = Node<'report-line-end'>;

/** `Tag.name`. */
export interface TaggedName extends Node<'report-tagged-name'> {
  readonly tag: string;
  readonly name: string;
}

/** A `:=` that is more than a statement with one target. Its value is its right side. */
interface CalcAssign extends Node<'report-assign'> {
  readonly names: readonly string[];
  readonly value: Expression;
}

declare module '../../../src/compiler/tree.js' {
  interface StatementKinds {
    'report-line-end': LineEnd;
  }
  interface ExpressionKinds {
    'report-tagged-name': TaggedName;
    'report-assign': CalcAssign;
  }
}

/** A fault that is reported, and does not stop the report. */
export interface Problem {
  readonly at: Position;
  readonly reason: string;
}

/** The body has all the calculations first, as they run. `Opt` lines are comments in it. */
export interface ParagraphTree extends Tree {
  readonly options: WrittenOptions;
  readonly lineCount: number;
  readonly problems: readonly Problem[];
}

export function variableAt(at: Position, written: string): Expression {
  const [tag = '', name] = written.split('.');
  if (name === undefined) return { kind: 'name', at, name: written };
  return { kind: 'report-tagged-name', at, tag, name };
}
