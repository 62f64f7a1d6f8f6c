import type { AnyNode, Program } from 'acorn';
import { type Reference, referencesIn } from './names.js';
import { type Acorn, parseBody } from './parse.js';
import { around, isFunction, type Span, type Visit, visitsOf } from './tree.js';

function isAwait(node: AnyNode): boolean {
  return node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await);
}

/** The JavaScript of a template, as the body of one function. Bad code throws a `ScriptFault`. */
export class Script {
  readonly program: Program;
  readonly visits: readonly Visit[];
  readonly references: readonly Reference[];
  /** Its first `await` outside any function of its own. */
  readonly firstAwait: AnyNode | undefined;
  private readonly byNode: ReadonlyMap<AnyNode, Reference>;

  constructor(
    acorn: Acorn,
    readonly code: string,
  ) {
    this.program = parseBody(acorn, code);
    this.visits = visitsOf(this.program);
    this.references = referencesIn(this.visits);
    this.byNode = new Map(this.references.map((reference) => [reference.node, reference]));
    this.firstAwait = this.visits.find(
      (visit) => isAwait(visit.node) && around(visit, isFunction).node === this.program,
    )?.node;
  }

  /** The uses of names that the code does not declare. */
  get free(): Reference[] {
    return this.references.filter(({ variable }) => !variable);
  }

  referenceAt(node: AnyNode): Reference | undefined {
    return this.byNode.get(node);
  }

  textOf({ start, end }: Span): string {
    return this.code.slice(start, end);
  }
}
