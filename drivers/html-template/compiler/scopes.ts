import { locateInside } from '../../../src/compiler/generator/chain.js';
import { EXPRESSIONS_PER_LEVEL } from '../../../src/compiler/generator/generator.js';
import type { Expression, Loop, Position, Statement, Tree } from '../../../src/compiler/tree.js';
import { limitError } from '../../../src/core/driver-kit.js';
import { keyOf, type Settings } from '../options/settings.js';
import { syntaxError } from '../parser/tag.js';
import { exprFunctions } from '../runtime/expr-functions.js';
import { type Mention, Scope } from '../runtime/scope.js';
import { dottedNameOf, type Path, pathOf } from './paths.js';

/** A test takes a loop as well as a variable, and an argument or a root takes anything. */
type Use = 'value' | 'test' | 'loop' | 'argument' | 'root';

/** The name that a loop has in its scope. In Dot, a renamed item makes it another loop. */
export function loopNameOf({ list, variable }: Loop, { flavour }: Settings): string | undefined {
  const name = dottedNameOf(pathOf(list));
  const isRenamed = flavour === 'dot' && name !== undefined && (variable ?? 'this') !== 'this';
  return isRenamed ? `${name}:${variable}` : name;
}

/** The name that a Dot or native path starts from. In Dot, a malformed path has one too. */
export function rootNameOf({ head, steps }: Path, { flavour }: Settings): string | undefined {
  if (head.kind !== 'name') return undefined;
  if (steps.length > 0) return head.name;
  return flavour === 'dot' ? /^([^.]+)\../s.exec(head.name)?.[1] : undefined;
}

function operandsOf(node: Expression): readonly Expression[] {
  if (node.kind === 'operation') return node.operands;
  if (node.kind === 'logical') return [node.left, node.right];
  if (node.kind === 'conditional') return [node.test, node.whenTrue, node.whenFalse];
  if (node.kind === 'embed') return [node.component, ...node.args];
  if (node.kind === 'not') return [node.operand];
  return node.kind === 'call' ? node.args : [];
}

class Analysis {
  readonly top: Scope;
  private scope: Scope;
  private conditions = 0;
  /** Variables that can no longer turn out to be loops, unlike those that are only tested. */
  private readonly settled = new Set<Mention>();

  constructor(private readonly settings: Settings) {
    this.top = new Scope(settings);
    this.scope = this.top;
  }

  statements(nodes: readonly Statement[]): void {
    for (const node of nodes) {
      if (node.kind === 'print') this.expression(node.value, 'value', 0);
      else if (node.kind === 'include') this.statements(node.body);
      else if (node.kind === 'loop') this.loop(node);
      else if (node.kind === 'if') {
        for (const [index, { test, body }] of node.branches.entries()) {
          this.expression(test, 'test', 0);
          if (index === 0) this.conditions++;
          this.statements(body);
        }
        this.statements(node.otherwise);
        this.conditions--;
      }
    }
  }

  private loop(node: Loop): void {
    const { scope: outer, conditions, settings } = this;
    const mention = this.reference(pathOf(node.list), 'loop', 0, loopNameOf(node, settings));
    const scope = new Scope(settings, outer, node, mention?.bodies[0]?.pool);
    mention?.bodies.push(scope);
    outer.inner.set(node, scope);
    this.scope = scope;
    this.conditions = 0;
    this.statements(node.body);
    this.scope = outer;
    this.conditions = conditions;
    for (const [key, own] of scope.mentions) {
      if (!scope.pool.has(key)) scope.pool.set(key, own);
      if (settings.globalVars) this.hoist(own);
    }
  }

  /** Makes a name of a loop's body a legal param. In Perl that is not done for a loop. */
  private hoist(mention: Mention): void {
    if (mention.kind === 'loop' && this.settings.flavour !== 'native') return;
    if (this.top.mentions.get(mention.key)?.kind === 'loop') return;
    const hoisted = this.top.mentions.get(mention.key) ?? {
      ...mention,
      isAlwaysRead: false,
      bodies: [...mention.bodies],
    };
    this.top.mentions.set(mention.key, hoisted);
    if (mention.kind === 'variable') this.settled.add(hoisted);
  }

  private expression(node: Expression, use: Use, depth: number): void {
    if (node.kind === 'name' || node.kind === 'member') {
      const path = pathOf(node);
      this.reference(path, use, depth, dottedNameOf(path));
      return;
    }
    this.checkDepth(depth, node.at);
    const isUsers = node.kind === 'call' && !this.isBuiltIn(node.name);
    const inner = node.kind === 'embed' || isUsers ? 'argument' : 'value';
    for (const operand of operandsOf(node)) {
      this.expression(operand, node.kind === 'not' ? 'test' : inner, depth + 1);
    }
  }

  private isBuiltIn(name: string): boolean {
    return Object.hasOwn(exprFunctions, name) && !(name in this.settings.functions);
  }

  private checkDepth(depth: number, at: Position): void {
    const { limits } = this.settings;
    if (depth < limits.nesting * EXPRESSIONS_PER_LEVEL) return;
    throw locateInside(limitError('nesting', limits), at);
  }

  private reference(path: Path, use: Use, depth: number, name?: string): Mention | undefined {
    const { head, steps } = path;
    const below = depth + steps.length * EXPRESSIONS_PER_LEVEL;
    this.checkDepth(below, head.at);
    if (head.kind !== 'name') this.expression(head, 'argument', below);
    for (const { key, args = [] } of steps) {
      for (const argument of [key, ...args]) this.expression(argument, 'argument', below);
    }
    const root = rootNameOf(path, this.settings);
    if (root !== undefined && !this.mention(root, 'root', head.at)) return undefined;
    return name === undefined ? undefined : this.mention(name, use, head.at);
  }

  /** Gives nothing for a name that is no param. */
  private mention(spelling: string, use: Use, at: Position): Mention | undefined {
    const meaning = this.scope.resolve(spelling);
    if (meaning.kind === 'item') meaning.scope.usesItem = true;
    if (meaning.kind !== 'param') return undefined;
    const key = keyOf(spelling, this.settings);
    const unused = { kind: 'any', isWhole: false, isAlwaysRead: false } as const;
    const mention: Mention = meaning.mention ?? { key, spelling, at, bodies: [], ...unused };
    this.scope.mentions.set(key, mention);
    if (use === 'root') return mention;
    if (this.conflicts(mention, use)) {
      throw syntaxError(`"${spelling}" is used both as a loop and as a variable`, at);
    }
    mention.isWhole = true;
    mention.isAlwaysRead ||= this.conditions === 0;
    if (use === 'loop') mention.kind = 'loop';
    else if (use !== 'argument' && mention.kind === 'any') mention.kind = 'variable';
    if (use === 'value' && mention.kind === 'variable') this.settled.add(mention);
    return mention;
  }

  /** Without `die_on_bad_params`, Perl minds a loop used as a value only once it is printed. */
  private conflicts(mention: Mention, use: Use): boolean {
    const { flavour, dieOnBadParams } = this.settings;
    if (flavour === 'native') return false;
    if (use === 'loop') return this.settled.has(mention);
    return use === 'value' && mention.kind === 'loop' && dieOnBadParams;
  }
}

/** Finds the names that each scope of a template uses, and gives the top level. */
export function analyzeScopes(tree: Tree, settings: Settings): Scope {
  const analysis = new Analysis(settings);
  analysis.statements(tree.body);
  return analysis.top;
}
