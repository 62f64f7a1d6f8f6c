import type { AnyNode, CallExpression, Program } from 'acorn';
import { isSyntaxNode } from '../../../src/compiler/syntax-node.js';
import type { IncludeReference, Place } from '../../../src/core/driver-kit.js';
import type { Body } from './body.js';

interface Edit {
  start: number;
  end: number;
  text: string;
}

interface Visit {
  node: AnyNode;
  /** The type of the parent and the field that the node is in, as in `CallExpression.callee`. */
  role: string;
}

const STATEMENT_ROLES = new Set(['Program.body', 'BlockStatement.body', 'SwitchCase.consequent']);
const DECLARING_ROLES =
  /\.(id|params|param)$|^(ObjectPattern|ArrayPattern|RestElement)\.|Pattern\.left$/;
const WRITING_ROLES = /^(AssignmentExpression|For(In|Of)Statement)\.left$|^(Update|delete)/;
/** The blocks that can run again and again: those of loops, and of callbacks as in `forEach`. */
const REPEATING_ROLES = /^(For|ForIn|ForOf|While|DoWhile)Statement\.body$|Function\w+\.body$/;
const SIZE_CHECK = 'if(__eta.res.length>__eta_next)__eta_next=__eta_file.guard.check(__eta.res);';

function fixedText(node: AnyNode | undefined): unknown {
  if (node?.type === 'Literal') return node.value;
  const isFixed = node?.type === 'TemplateLiteral' && node.expressions.length === 0;
  return isFixed ? node.quasis[0]?.value.cooked : undefined;
}

function collect(node: AnyNode, role: string, visits: Visit[]): Visit[] {
  visits.push({ node, role });
  const isDeletion = node.type === 'UnaryExpression' && node.operator === 'delete';
  for (const [field, value] of Object.entries(node)) {
    // The value of a property in a pattern is part of that pattern.
    const staysInPattern = role === 'ObjectPattern.properties' && field === 'value';
    // A key such as the one in `it.class` is no variable.
    const isKey = (field === 'key' || field === 'property') && !Reflect.get(node, 'computed');
    if (isKey) continue;
    const childRole = staysInPattern ? role : `${isDeletion ? 'delete' : node.type}.${field}`;
    for (const child of Array.isArray(value) ? value : [value]) {
      if (isSyntaxNode(child)) collect(child, childRole, visits);
    }
  }
  return visits;
}

/**
 * Eta's code, made to say which statement is running. It is changed by its syntax tree, as text
 * put between two tags could land inside an expression or before an `else`.
 */
export class Instrumented {
  readonly code: string;
  /** The code names a place by its index here. */
  readonly places: Place[] = [];
  readonly includes: IncludeReference[] = [];
  /** Every name that the code mentions. */
  readonly names = new Set<string>();
  /** The functions whose calls go through `__eta_NAME(place)`. */
  readonly routed = new Set<string>();
  private readonly declared = new Set<string>();
  private readonly edits: Edit[] = [];
  private readonly visits: Visit[];

  constructor(
    private readonly body: Body,
    tree: Program,
    private readonly embedNames: readonly string[],
    /** The helpers that a param would hide, as it can under `useWith`. */
    private readonly hiddenHelpers: object,
  ) {
    this.visits = collect(tree, '', []);
    for (const { node, role } of this.visits) {
      if (node.type !== 'Identifier') continue;
      this.names.add(node.name);
      if (DECLARING_ROLES.test(role)) this.declared.add(node.name);
    }
    for (const { node, role } of this.visits) this.edit(node, role);
    this.code = this.applyEdits();
  }

  /** Whether the object of this name is only ever read from, so that it needs no copy. */
  onlyReads(name: string): boolean {
    const isIt = (node: AnyNode): boolean => node.type === 'Identifier' && node.name === name;
    return this.visits.every(({ node, role }) => {
      if (isIt(node)) return role.startsWith('MemberExpression.');
      if (node.type !== 'MemberExpression' || !isIt(node.object)) return true;
      return !WRITING_ROLES.test(role) && !DECLARING_ROLES.test(role);
    });
  }

  private edit(node: AnyNode, role: string): void {
    const { start } = node;
    if (STATEMENT_ROLES.has(role) && !this.body.texts.has(start) && !('directive' in node)) {
      this.insert(start, `__eta_at=${this.placeIndex(start)};`);
    }
    if (node.type === 'BlockStatement' && REPEATING_ROLES.test(role)) {
      const first = node.body.find((statement) => !('directive' in statement));
      const prints = this.body.code.slice(start, node.end).includes('__eta.res+=');
      if (first && prints) this.insert(first.start, SIZE_CHECK);
    }
    if (node.type === 'AssignmentExpression' && this.body.rawValues.has(start)) {
      // The right side may start inside brackets, so the call opens at the operator.
      this.insert(this.body.code.indexOf('+=', start) + '+='.length, '__eta_file.printRaw(');
      this.insert(node.end, ')');
    }
    if (node.type === 'CallExpression') this.route(node);
  }

  /** Gives an embed, an include or a layout its place, and keeps a param from hiding it. */
  private route({ callee, arguments: [first] }: CallExpression): void {
    const { start, end } = callee;
    if (callee.type !== 'Identifier' && callee.type !== 'MemberExpression') return;
    const name = this.body.code.slice(start, end);
    const isEmbed = this.embedNames.includes(name);
    if (this.declared.has(name)) return;
    if (!isEmbed && name !== 'include' && name !== 'layout') {
      if (Object.hasOwn(this.hiddenHelpers, name)) this.insert(start, '__eta_file.helpers.');
      return;
    }
    const target = isEmbed ? 'embed' : name;
    this.routed.add(target);
    this.edits.push({ start, end, text: `__eta_${target}(${this.placeIndex(start)})` });
    const file = isEmbed ? undefined : fixedText(first);
    if (typeof file === 'string')
      this.includes.push({ name: file, place: this.body.placeOf(start) });
  }

  private insert(start: number, text: string): void {
    this.edits.push({ start, end: start, text });
  }

  private placeIndex(position: number): number {
    return this.places.push(this.body.placeOf(position)) - 1;
  }

  private applyEdits(): string {
    const { code } = this.body;
    let edited = '';
    let copied = 0;
    for (const { start, end, text } of this.edits.sort((a, b) => a.start - b.start)) {
      edited += code.slice(copied, start) + text;
      copied = end;
    }
    return edited + code.slice(copied);
  }
}
