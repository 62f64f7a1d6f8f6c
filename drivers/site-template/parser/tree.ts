import type { Expression, Node, Statement } from '../../../src/compiler/tree.js';

/** `t:with`. The body of a loop has a namespace of its own too, which is the item. */
export interface With extends Node<'siteWith'> {
  readonly value: Expression;
  readonly body: readonly Statement[];
}

/** `t:set`, into the current namespace. */
export interface Setting extends Node<'siteSet'> {
  readonly name: Expression;
  readonly text: string;
}

/** The current namespace, or the one so many levels out. A `name` node is a key of the current. */
export interface Namespace extends Node<'siteNamespace'> {
  readonly levelsOut: number;
}

/** `!loop`. */
interface Round extends Node<'siteRound'> {}

/** `$name`: the value whose name is the value of `name`. */
export interface Indirect extends Node<'siteIndirect'> {
  readonly name: Expression;
}

declare module '../../../src/compiler/tree.js' {
  interface StatementKinds {
    siteWith: With;
    siteSet: Setting;
  }
  interface ExpressionKinds {
    siteNamespace: Namespace;
    siteRound: Round;
    siteIndirect: Indirect;
  }
}
