import type { AnyNode, VariableDeclaration } from 'acorn';
import type { Body } from './body.js';
import { type Edits, OURS } from './edits.js';
import { FRAME, isEngineName, type Language } from './language.js';
import type { Reference, Variable } from './names.js';
import type { Script } from './script.js';
import { around, contains, isCalled, isFunction, isWritten, memberName } from './tree.js';

/** An empty object, in which to find the names that every object has. */
export const PLAIN = `${OURS}plain`;
/** Gives, for the name of a function, the way to find that function from a frame. */
export const FINDER = `${OURS}finderOf`;

const quote = JSON.stringify;

/** The code of a function that reads a param from a frame, or else gives `otherwise`. */
function paramReader(name: string, slowly: string, otherwise: string): string {
  const key = quote(name);
  const own = `${key} in frame.scope.own ? frame.scope.own[${key}]`;
  return `(frame) => ${key} in ${PLAIN} ? ${slowly} : ${own} : ${otherwise}`;
}

/**
 * Does the work of `with (locals)` while compiling: each name that might be a param, a helper or a
 * global becomes a lookup. The result is valid in strict mode, and the same whatever helpers exist.
 */
export class NameRewriter {
  /** `eval` and `with` decide at run time what a name means, so they need a real `with`. */
  readonly isDynamic: boolean;
  /** Whether the variable of the data may come to hold another object. */
  readonly isDataRebound: boolean;
  private readonly readings = new Map<AnyNode, string>();

  constructor(
    private readonly script: Script,
    private readonly edits: Edits,
    private readonly body: Body,
    private readonly language: Language,
  ) {
    const evaluates = script.free.some(({ name, access }) => name === 'eval' && access === 'call');
    const hasWith = script.visits.some(({ node }) => node.type === 'WithStatement');
    this.isDynamic = (evaluates || hasWith) && !language.isStrict;
    const [, ...uses] = script.references.filter(({ node }) => this.isData(node));
    this.isDataRebound =
      evaluates || hasWith || uses.some(({ access }) => access === 'write' || access === 'declare');
  }

  isData(node: AnyNode): boolean {
    const reference = this.script.referenceAt(node);
    const isOutermost = reference?.variable?.scope === this.script.program;
    return isOutermost && reference.name === this.language.dataName;
  }

  /** Whether it is a name that the template has not declared for itself. */
  isGiven(node: AnyNode): boolean {
    const reference = this.script.referenceAt(node);
    return reference !== undefined && !this.isDeclaredInside(reference.variable);
  }

  /** The code that reads the variable, if it is not just its name. */
  readingOf(node: AnyNode): string | undefined {
    const reference = this.script.referenceAt(node);
    return (
      this.readings.get(node) ??
      (reference && this.isLookedUp(reference) ? this.read(reference) : undefined)
    );
  }

  rewrite(): void {
    const { script, edits, body } = this;
    const [declaration, ...uses] = script.references.filter(({ node }) => this.isData(node));
    if (!this.isDataRebound) for (const use of uses) this.rewriteData(use);
    else if (declaration) {
      edits.wrap(declaration.node, '', ` = ${FRAME}.follow(() => ${declaration.name})`);
    }
    if (this.isDynamic) {
      const outer = script.references.filter(({ variable }) => variable?.scope === script.program);
      const called = script.free.filter(({ access }) => access === 'call');
      const lists = [outer, called].map((list) =>
        quote([...new Set(list.map(({ name }) => name))]),
      );
      edits.wrap(body.span, `with (${FRAME}.asObject(${lists})) {`, '}');
      return;
    }
    const looked = script.references.filter((reference) => this.isLookedUp(reference));
    for (const reference of looked) this.replace(reference, this.lookUp(reference));
    this.moveVars(looked.filter(({ variable }) => variable));
  }

  /** Puts the key back in `{ name }`. Call it last, so that it is outside all other edits. */
  expandShorthands(): void {
    for (const { node } of this.script.visits) {
      if (node.type !== 'Property' || !node.shorthand) continue;
      const name = node.value.type === 'AssignmentPattern' ? node.value.left : node.value;
      if (this.readings.has(name)) this.edits.wrap(node, `${this.script.textOf(name)}: `, '');
    }
  }

  private isDeclaredInside(variable: Variable | undefined): boolean {
    return variable?.declarations.some((node) => contains(this.body.span, node)) ?? false;
  }

  private replace({ node }: Reference, code: string): void {
    this.readings.set(node, code);
    this.edits.replace(node, code);
  }

  private rewriteData(reference: Reference): void {
    const { role, parent } = reference;
    const name = role === 'MemberExpression.object' ? memberName(parent.node) : undefined;
    const isChained = parent.role === 'ChainExpression.expression';
    const whole = 'frame.scope.whole()';
    if (name === undefined || isWritten(parent) || isCalled(isChained ? parent.parent : parent)) {
      const data = this.edits.define('data', `(frame) => ${whole}`, reference.name);
      this.replace(reference, `${data}(${FRAME})`);
      return;
    }
    const key = quote(name);
    const inBase = `frame.scope.base[${key}]`;
    const isLate = this.language.lateMembers.includes(name);
    const otherwise = isLate
      ? `${key} in frame.scope.base ? ${inBase} : frame.absent(${key})`
      : inBase;
    const code = paramReader(name, `${whole}[${key}]`, otherwise);
    const reader = this.edits.define('member', code, this.script.textOf(parent.node));
    this.edits.replace(parent.node, `${reader}(${FRAME})`);
  }

  private isLookedUp({ node, name, access, variable }: Reference): boolean {
    const { language } = this;
    if (this.isDynamic || isEngineName(language, name) || this.isData(node)) return false;
    const isInside = contains(this.body.span, node);
    if (!variable) {
      if (name === 'undefined' || name === 'eval') return false;
      // Strict code cannot make a global, and the engine's own code means JavaScript's `Object`.
      return access === 'write'
        ? !language.isStrict || language.usesWith
        : isInside || name !== 'Object';
    }
    // A `var` belongs to the function around the `with`, so a param goes before it.
    if (!language.usesWith || !isInside || variable.scope !== this.script.program) return false;
    if (this.isDeclaredInside(variable)) return variable.isVar;
    return !(access === 'call' && language.includers.has(name));
  }

  private read({ name, variable }: Reference): string {
    const key = quote(name);
    const slowly = `frame.read(${key})`;
    const outside = variable ? `frame.vars[${key}]` : slowly;
    const inBase = `${key} in frame.scope.base ? frame.scope.base[${key}] : ${outside}`;
    const code = this.language.usesWith
      ? paramReader(name, slowly, inBase)
      : `(frame) => ${slowly}`;
    return `${this.edits.define('read', code, name)}(${FRAME})`;
  }

  private lookUp(reference: Reference): string {
    const { name, access, variable, parent } = reference;
    const key = quote(name);
    if (access === 'read') return this.read(reference);
    if (access === 'typeof') return `${FRAME}.peek(${key})`;
    if (access === 'call') {
      const finder = variable ? `(frame) => frame.callee(${key})` : `${FINDER}(${key})`;
      return `${this.edits.define('call', finder, name)}(${FRAME})`;
    }
    const isParam = `${key} in frame.scope.own || ${key} in frame.scope.base`;
    const { type } = parent.node;
    const isAssignment = type === 'AssignmentExpression' && parent.node.operator !== '=';
    // A `var` cannot be deleted.
    const vars = type === 'UnaryExpression' ? `Object.seal({ [${key}]: 0 })` : 'frame.vars';
    const code = variable
      ? `(frame) => ${isParam} ? frame.holder(${key}) : ${vars}`
      : `(frame) => frame.holder(${key}, ${isAssignment || type === 'UpdateExpression'})`;
    return `${this.edits.define('holder', code, 'locals')}(${FRAME})[${key}]`;
  }

  /** The outermost `var`s become members of `frame.vars`, and their declarations assignments. */
  private moveVars(references: readonly Reference[]): void {
    if (references.length === 0) return;
    const members = references.map(({ name, variable }) =>
      variable?.declarations.some((node) => !contains(this.body.span, node))
        ? `get ${name}() { return ${name}; }, set ${name}(${OURS}value) { ${name} = ${OURS}value; }`
        : `[${quote(name)}]: undefined`,
    );
    this.edits.wrap(this.body.span, `${FRAME}.vars = { ${[...new Set(members)].join(', ')} };`, '');
    for (const visit of this.script.visits) {
      const { node, role } = visit;
      if (node.type !== 'VariableDeclaration' || node.kind !== 'var') continue;
      const outer = around(visit, (one) => isFunction(one) || one.type === 'StaticBlock');
      if (outer.role === '' && contains(this.body.span, node)) this.undeclare(node, role);
    }
  }

  private undeclare({ start, declarations }: VariableDeclaration, role: string): void {
    const isLoopVariable = role.endsWith('.left');
    this.edits.replace({ start, end: start + 'var'.length }, isLoopVariable ? '' : 'void');
    if (isLoopVariable) return;
    for (const declarator of declarations) {
      if (!declarator.init) this.edits.replace(declarator, '0');
    }
    const [first, last] = [declarations[0], declarations.at(-1)] as [AnyNode, AnyNode];
    this.edits.wrap({ start: first.start, end: last.end }, '(', ')');
  }
}
