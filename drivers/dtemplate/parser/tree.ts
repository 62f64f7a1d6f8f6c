import type { Name, Node, Position, Tree } from '../../../src/compiler/tree.js';

/** Every `name` of this dialect. A function that it leads to is told of the other two fields. */
export interface Variable extends Name {
  readonly path: readonly string[];
  /** The whole placeholder. */
  readonly written: string;
}

/** The entry `""` of a parsehash, in place of a variable that is unassigned. */
interface Fallback extends Node<'dtemplate-fallback'> {
  readonly variable: Variable;
}

export interface IsAssigned extends Node<'dtemplate-assigned'> {
  readonly variable: Variable;
}

declare module '../../../src/compiler/tree.js' {
  interface ExpressionKinds {
    'dtemplate-fallback': Fallback;
    'dtemplate-assigned': IsAssigned;
  }
}

export interface TemplateTree extends Tree {
  /** The encoders that do not exist, each with a place where it is named. */
  readonly skipped: ReadonlyMap<string, Position>;
}
