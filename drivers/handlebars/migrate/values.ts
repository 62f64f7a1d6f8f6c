import type { Position } from '../../../src/compiler/tree.js';
import type { Driver } from '../../../src/core/driver-kit.js';
import * as build from '../../../src/migrate/portable/build.js';
import {
  type Binding,
  type Entry,
  NoEquivalent,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { memberOf } from '../../../src/migrate/portable/lowering.js';
import { keepsContext, keyAt } from './functions.js';

const { call, commonHelpers, literal } = build;
export const KEEPS_CONTEXT = build.helperFrom(import.meta.url, keepsContext, { role: 'test' });
const KEY_AT = build.helperFrom(import.meta.url, keyAt);

/** A mustache, a block or a subexpression. */
export interface Invocation {
  readonly path: hbs.AST.Expression;
  readonly params: readonly hbs.AST.Expression[];
  readonly hash?: hbs.AST.Hash;
}

/** What the names in a tag mean at one place. */
export interface Context {
  readonly value: Value;
  /** What `../` leads to. */
  readonly outer?: Context | undefined;
  /** Where its block is and, if known, the test of whether that block kept the outer context. */
  readonly keeps?: { readonly at: Position; readonly test?: Value | undefined } | undefined;
  /** The named arguments of the partial whose top level this is. */
  readonly named?: ReadonlyMap<string, Value> | undefined;
  readonly blockParams: ReadonlyMap<string, Value>;
  /** The `#each` blocks around, innermost last, each with what it goes through. */
  readonly loops: readonly { readonly item: Binding; readonly over: Value }[];
}

/** The name of a path that could be a helper's. */
export function simpleNameOf(node: hbs.AST.Expression): string | undefined {
  if (node.type !== 'PathExpression') return undefined;
  const { data, original, parts } = node as hbs.AST.PathExpression;
  return !data && parts.length === 1 && !/^\.|^this\b/.test(original) ? parts[0] : undefined;
}

function follow(start: Value, parts: readonly string[]): Value {
  return parts.reduce(
    (object, name) => (object.kind === 'params' ? build.param(name) : memberOf(object, name)),
    start,
  );
}

export function keyOfItem(item: Binding, over: Value): Value {
  return call(KEY_AT, over, build.loopFact(item, 'index'));
}

function dataValue({ parts, depth, original }: hbs.AST.PathExpression, context: Context): Value {
  const [name, ...rest] = parts;
  if (name === 'root') return follow({ kind: 'params' }, rest);
  const loop = context.loops.at(-1 - depth);
  if (loop && name === 'key') return keyOfItem(loop.item, loop.over);
  if (loop && (name === 'index' || name === 'first' || name === 'last')) {
    return build.loopFact(loop.item, name);
  }
  throw new NoEquivalent(`"${original}" is set outside this file. Pass it as a param`);
}

function pathValue(path: hbs.AST.PathExpression, context: Context): Value {
  if (path.data) return dataValue(path, context);
  const [first = '', ...rest] = path.parts;
  const isScoped = /^\.|^this\b/.test(path.original);
  const blockParam = isScoped ? undefined : context.blockParams.get(first);
  if (blockParam) return follow(blockParam, rest);
  return valueAbove(context, path.depth, path.parts);
}

/** A path in the context that lies `depth` times `../` above this one. */
export function valueAbove(
  context: Context | undefined,
  depth: number,
  parts: readonly string[],
): Value {
  if (!context) return literal(null);
  if (depth === 0) {
    const named = context.named?.get(parts[0] ?? '');
    return named ? follow(named, parts.slice(1)) : follow(context.value, parts);
  }
  const next = valueAbove(context.outer, depth - 1, parts);
  const { keeps, value, outer } = context;
  // An item can equal the one around it only if both are plain values, which have no keys.
  const mayRepeat = parts.length === 0 && value.kind === 'local' && outer?.value.kind === 'local';
  const test = keeps?.test ?? (mayRepeat ? call(KEEPS_CONTEXT, value, outer.value) : undefined);
  return test && keeps ? build.choose(keeps.at, test, valueAbove(outer, depth, parts), next) : next;
}

/** Reads the expressions of Handlebars' syntax tree. */
export class Values {
  constructor(private readonly driver: Driver) {}

  of(node: hbs.AST.Expression, context: Context): Value {
    if (node.type === 'PathExpression') return pathValue(node as hbs.AST.PathExpression, context);
    if (node.type === 'SubExpression') return this.invoked(node as hbs.AST.SubExpression, context);
    return literal((node as hbs.AST.StringLiteral).value ?? null);
  }

  entries(hash: hbs.AST.Hash | undefined, context: Context): Entry[] {
    return (hash?.pairs ?? []).map(({ key, value }) => ({
      name: key,
      value: this.of(value, context),
    }));
  }

  /** A name, or the call of a helper. */
  invoked({ path, params, hash }: Invocation, context: Context): Value {
    const name = simpleNameOf(path) ?? '';
    const args = params.map((argument) => this.of(argument, context));
    if (hash) args.push({ kind: 'hash', entries: this.entries(hash, context) });
    const [first, second] = args;
    const helper = context.blockParams.has(name) ? undefined : this.driver.helpers[name];
    if (first && this.driver.options.embedTagName.includes(name)) {
      return { kind: 'embed', component: first, args: args.slice(1) };
    }
    if (!helper && name === 'lookup' && first && second) {
      return call(commonHelpers.fieldOf, first, second);
    }
    if (helper || (name && first)) return call(build.applicationHelper(name, helper), ...args);
    if (first) throw new NoEquivalent('This calls a function in the data. Make that a helper');
    if (path.type === 'PathExpression') return this.of(path, context);
    return follow(context.value, [String((path as hbs.AST.StringLiteral).original)]);
  }
}
