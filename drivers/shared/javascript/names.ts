import type { AnyNode, Identifier } from 'acorn';
import {
  around,
  isCalled,
  isFunction,
  isOperandOf,
  isWritten,
  type Visit,
  wholePattern,
} from './tree.js';

/** A `declare` is the name in a declaration. A `write` is also an update or a `delete`. */
export type Access = 'read' | 'call' | 'typeof' | 'write' | 'declare';

export interface Variable {
  /** The function, block or program in which it is known. */
  readonly scope: AnyNode;
  /** Whether nothing but `var` declares it. */
  isVar: boolean;
  /** Its name in each of its declarations. */
  readonly declarations: Identifier[];
}

/** One place where the code names a variable. */
export interface Reference extends Visit<Identifier> {
  readonly name: string;
  readonly access: Access;
  /** Nothing for a free name, which the code does not declare. */
  readonly variable: Variable | undefined;
}

const BLOCKS = /^(Block|For|ForIn|ForOf|Switch)Statement$|^StaticBlock$/;

function holdsVars(node: AnyNode): boolean {
  return isFunction(node) || node.type === 'StaticBlock';
}

function holdsLets(node: AnyNode): boolean {
  return BLOCKS.test(node.type);
}

function isVarDeclaration({ role, parent }: Visit): boolean {
  const declaration = parent.parent.node;
  return role === 'VariableDeclarator.id' && Reflect.get(declaration, 'kind') === 'var';
}

/** The scopes in which a pattern declares its names. */
function scopesOf(pattern: Visit): Visit[] {
  const { role, parent } = pattern;
  if (isVarDeclaration(pattern)) return [around(pattern, holdsVars)];
  if (role === 'VariableDeclarator.id' || role === 'ClassDeclaration.id') {
    return [around(pattern, holdsLets)];
  }
  if (role === 'FunctionDeclaration.id') {
    // Outside strict mode, a plain function in a block is known after that block as well.
    const isPlain = !Reflect.get(parent.node, 'async') && !Reflect.get(parent.node, 'generator');
    return [around(parent, holdsLets), ...(isPlain ? [around(parent, holdsVars)] : [])];
  }
  return /\.(params|param|id)$/.test(role) ? [parent] : [];
}

function accessOf(visit: Visit): Access {
  if (isCalled(visit)) return 'call';
  if (isOperandOf(visit, 'typeof')) return 'typeof';
  return isWritten(visit) ? 'write' : 'read';
}

/** Every use of a variable's name, with the declaration that it means. */
export function referencesIn(visits: readonly Visit[]): Reference[] {
  const names = visits.filter(
    (visit): visit is Visit<Identifier> => visit.node.type === 'Identifier',
  );
  const scopes = new Map<AnyNode, Map<string, Variable>>();
  const declaring = new Set<Visit>();
  for (const visit of names) {
    const pattern = wholePattern(visit);
    for (const { node: scope } of scopesOf(pattern)) {
      const variables = scopes.get(scope) ?? new Map<string, Variable>();
      const variable = variables.get(visit.node.name) ?? { scope, isVar: true, declarations: [] };
      variable.declarations.push(visit.node);
      variable.isVar &&= isVarDeclaration(pattern);
      scopes.set(scope, variables.set(visit.node.name, variable));
      declaring.add(visit);
    }
  }

  const find = (visit: Visit, name: string): Variable | undefined => {
    // The name of a declared function lies outside that function.
    let inner = visit.role === 'FunctionDeclaration.id' ? visit.parent : visit;
    for (; inner.role !== ''; inner = inner.parent) {
      const variable = scopes.get(inner.parent.node)?.get(name);
      if (variable && inner.role !== 'SwitchStatement.discriminant') return variable;
    }
    return undefined;
  };
  return names
    .filter(({ node }) => node.name !== 'arguments')
    .map((visit) => {
      const { node, parent, role } = visit;
      const { name } = node;
      const access = declaring.has(visit) ? 'declare' : accessOf(visit);
      return { node, parent, role, name, access, variable: find(visit, name) };
    });
}
