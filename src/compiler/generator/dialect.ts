import type { ExpressionKinds, Loop, StatementKinds } from '../tree.js';
import type { Generator, LoopFrame } from './generator.js';

/** Each writes the code of one kind of statement. */
export type StatementEmitters = {
  readonly [Kind in keyof StatementKinds]?: (node: StatementKinds[Kind], code: Generator) => void;
};

/** Each gives the code of one kind of expression. */
export type ExpressionEmitters = {
  readonly [Kind in keyof ExpressionKinds]?: (
    node: ExpressionKinds[Kind],
    code: Generator,
  ) => string;
};

export type RuntimeFunction = (...args: never[]) => unknown;

/** What a loop means in a dialect. The compiler writes the loop itself. */
export interface LoopRules {
  /** Code that gives the array to go through. */
  items?(node: Loop, code: Generator): string;
  /** Writes what goes before and after the whole loop, and calls `loop` in between. */
  around?(frame: LoopFrame, code: Generator, loop: () => void): void;
  /** Writes what goes before and after the body in each round. It replaces the default scope. */
  round?(frame: LoopFrame, code: Generator, body: () => void): void;
}

/** What the compiler has to know of a dialect: its value rules, and what only it has. */
export interface Dialect {
  readonly isTrue: (value: unknown) => boolean;
  /** From a value to the text that is printed, by the `escape` of a print node. */
  readonly printers: Readonly<Record<string, (value: unknown) => string>>;
  /** By the `operator` of an operation node. */
  readonly operators?: Readonly<Record<string, RuntimeFunction>>;
  /** What a call node can name, in an object without a prototype. */
  readonly functions?: Readonly<Record<string, RuntimeFunction>>;
  readonly loops?: LoopRules;
  /**
   * True if a statement only appends: it does not read or capture `out`, leave early, or declare
   * something for the next. Output can then be set aside in chunks, and a long body be split.
   */
  readonly onlyAppends?: boolean;
  /** Emitters for the dialect's own kinds, and for shared kinds that mean something else in it. */
  readonly statements?: StatementEmitters;
  readonly expressions?: ExpressionEmitters;
  /** Writes the start and end of the render function, and calls `body` in between. */
  enter?(code: Generator, body: () => void): void;
}
