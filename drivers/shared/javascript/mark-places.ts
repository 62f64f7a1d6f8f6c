import type { AnyNode } from 'acorn';
import { lineAndColumn, type Place } from '../../../src/core/driver-kit.js';
import type { Body } from './body.js';
import { type Edits, OURS } from './edits.js';
import { FRAME } from './language.js';
import type { Script } from './script.js';
import { around, contains, isFunction, isWritten, type Visit } from './tree.js';

const LISTED_STATEMENTS = /^(Program|BlockStatement)\.body$|^SwitchCase\.consequent$/;
/** Expressions that run after other statements have. */
const REENTERED = /^(While|DoWhile|For)Statement\.(test|update)$|^ArrowFunctionExpression\.body$/;
const PARTS =
  /\.(test|arguments|elements|value|init|consequent|alternate|right|expressions|argument)$|^ExpressionStatement/;
const LOOP_BODIES = /^(For|ForIn|ForOf|While|DoWhile)Statement\.body$/;

function canFail({ type }: AnyNode): boolean {
  return (
    type === 'Identifier' ||
    (/Expression$|^TemplateLiteral$/.test(type) && !/Function|Class/.test(type))
  );
}

/** Makes the code keep the index of the place that is running in `frame.at`. */
export class PlaceMarker {
  readonly places: Place[] = [];
  /** The line that `frame.at` gives while a node runs. */
  private readonly lines = new Map<AnyNode, number>();
  private readonly visits: readonly Visit[];

  constructor(
    private readonly script: Script,
    private readonly edits: Edits,
    private readonly body: Body,
    private readonly output: string,
  ) {
    this.visits = script.visits.filter(({ node }) => contains(body.span, node));
  }

  /** A function of the template leaves its own last place behind. Call this before other edits. */
  restoreAfterCalls(): void {
    for (const visit of this.visits) {
      const { node, role } = visit;
      if (node.type !== 'CallExpression' || role === 'ExpressionStatement.expression') continue;
      const isOwn =
        this.script.referenceAt(node.callee)?.variable || node.arguments.some(isFunction);
      const isInChain = around(visit, ({ type }) => type === 'ChainExpression').role !== '';
      if (isOwn && !isInChain) this.edits.wrap(node, `${FRAME}.back(${FRAME}.at, `, ')');
    }
  }

  /** Call this after other edits, whose failures need the place too. */
  mark(): void {
    for (const visit of this.visits) {
      const { node, role, parent } = visit;
      const line = this.lines.get(parent.node) ?? 0;
      this.lines.set(node, line);
      if (LISTED_STATEMENTS.test(role)) {
        if (!this.isHarmless(node)) this.edits.wrap(node, `${this.markAt(node)};`, '');
      } else if (this.needsOwnMark(visit, line)) {
        this.edits.wrap(node, `${FRAME}.back(${FRAME}.at, (${this.markAt(node)}, `, '))');
      }
    }
  }

  /** Stops a loop, or a callback as in `forEach`, that prints without end. */
  checkSizes(): void {
    const { output, script, edits } = this;
    const check = `if (${output}.length > ${FRAME}.nextCheck) ${FRAME}.checkSize(${output});`;
    for (const { node, role, parent } of this.visits) {
      if (LOOP_BODIES.test(role)) edits.wrap(node, `{${check}`, '}');
      if (node.type !== 'BlockStatement' || !isFunction(parent.node)) continue;
      const first = node.body.find((statement) => !('directive' in statement));
      if (first && script.textOf(node).includes(`${output}+=`)) edits.wrap(first, check, '');
    }
  }

  private isHarmless(node: AnyNode): boolean {
    if (node.type === 'Identifier') return node.name.startsWith(OURS);
    if (node.type === 'AssignmentExpression' && this.script.textOf(node.left) === this.output) {
      return node.right.type === 'Literal' || this.isHarmless(node.right);
    }
    if (node.type !== 'ExpressionStatement') return /^(Empty|Block|Function)/.test(node.type);
    return 'directive' in node || this.isHarmless(node.expression);
  }

  private needsOwnMark(visit: Visit, line: number): boolean {
    const { node, role, parent } = visit;
    if (!canFail(node) || isWritten(visit) || Reflect.get(parent.node, 'shorthand')) return false;
    if (this.script.referenceAt(node)?.access === 'declare') return false;
    if (parent.node.type === 'UnaryExpression' || this.isHarmless(node)) return false;
    return REENTERED.test(role) || (PARTS.test(role) && this.lineOf(node) !== line);
  }

  private lineOf({ start }: AnyNode): number {
    return lineAndColumn(this.body.source, this.body.placeOf(start).offset ?? 0).line;
  }

  private markAt(node: AnyNode): string {
    this.lines.set(node, this.lineOf(node));
    return `${FRAME}.at = ${this.places.push(this.body.placeOf(node.start)) - 1}`;
  }
}
