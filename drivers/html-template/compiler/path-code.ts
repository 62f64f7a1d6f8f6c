import { accessOf, listOf as argumentsOf } from '../../../src/compiler/generator/expressions.js';
import type { Generator } from '../../../src/compiler/generator/generator.js';
import { hashOf } from '../../../src/compiler/runtime/lists.js';
import { isSafeToReadDirectly } from '../../../src/compiler/runtime/properties.js';
import type { Expression, Loop, Member } from '../../../src/compiler/tree.js';
import { RenderError } from '../../../src/core/driver-kit.js';
import { keyOf } from '../options/settings.js';
import { kindOf } from '../runtime/checks.js';
import { dotItems, dotStep, dotValue, exactStep, listOf, nativeStep } from '../runtime/steps.js';
import { dottedNameOf, fixedKeyOf, pathOf } from './paths.js';
import type { ScopeCode } from './scope-code.js';
import { loopNameOf, rootNameOf } from './scopes.js';

/** Whether what a property holds is the result of a step as it is. */
function isData(value: unknown): boolean {
  return value !== undefined && typeof value !== 'function';
}

/** Strings, Maps and functions have these, and mean something else by them than a step does. */
const BUILT_IN_DATA = /^(?:length|size|\d+)$/;

/** JavaScript's methods of text, numbers and lists are out of reach, which must not go unnoticed. */
function withMethod(owner: unknown, name: string): unknown {
  const isList = Array.isArray(owner) && Object.getPrototypeOf(owner) === Array.prototype;
  const isPlain = isList || typeof owner === 'string' || typeof owner === 'number';
  if (!isPlain || name === 'length' || Object.hasOwn(Object(owner), name)) return owner;
  throw new RenderError(`"${name}()" cannot be called on ${kindOf(owner)}. Use a helper`);
}

function nativeStepCode(object: string, step: Member, scope: ScopeCode, code: Generator): string {
  const take = scope.scope.settings.caseSensitive ? exactStep : nativeStep;
  const key = code.expression(step.key);
  const fixed = fixedKeyOf(step);
  if (step.args) {
    const owner = fixed === undefined ? object : code.call(withMethod, object, key);
    return code.call(take, owner, key, argumentsOf(step.args, code));
  }
  if (fixed === undefined || !isSafeToReadDirectly(fixed) || BUILT_IN_DATA.test(fixed)) {
    return code.call(take, object, key);
  }
  const isObject = `typeof (held = ${object}) === 'object'`;
  const isFound = code.call(isData, `member = held?.${accessOf(fixed).replace(/^\./, '')}`);
  return `(${isObject} && ${isFound} ? member : ${code.call(take, 'held', key)})`;
}

/** A param whose key is the whole dotted name stands in where the root is missing. */
export function nativePathCode(node: Member, scope: ScopeCode, code: Generator): string {
  const path = pathOf(node);
  const from = (start: string): string =>
    path.steps.reduce((object, step) => nativeStepCode(object, step, scope, code), start);
  const head = code.expression(path.head);
  const name = dottedNameOf(path);
  if (name === undefined || scope.kindOf(name) === 'any') return from(head);
  return `((held = ${head}) === undefined ? ${scope.read(name)} : ${from('held')})`;
}

function malformedPath(name: string): never {
  throw new RenderError(`"${name}" is not a path: each step after a dot must be an identifier`);
}

function rowsOf(items: readonly unknown[], name: string): unknown[] {
  return items.map((item) => hashOf([name, item]));
}

/** A Dot path, or the call of a helper. As the list of `loop`, it gives a row for each item. */
export function dotPathCode(
  node: Expression,
  scope: ScopeCode,
  code: Generator,
  loop?: Loop,
): string {
  const { settings } = scope.scope;
  const path = pathOf(node);
  const written = dottedNameOf(path);
  const name = loop ? loopNameOf(loop, settings) : written;
  const root = rootNameOf(path, settings);
  const kind = name === undefined ? 'any' : scope.kindOf(name);
  const isLoop = loop !== undefined || kind === 'loop';
  const last = path.steps.at(-1);
  let value = root === undefined ? code.expression(path.head) : 'root';
  for (const step of path.steps) {
    const key = code.literal(keyOf(fixedKeyOf(step) ?? '', settings));
    const args = step.args ? [argumentsOf(step.args, code)] : [];
    const take = isLoop && step === last ? dotItems : dotStep;
    value = code.call(take, value, key, String(!settings.caseSensitive), ...args);
  }
  if (!last && root !== undefined) value = code.call(malformedPath, code.literal(written));
  if (loop) {
    const items = last ? value : code.call(listOf, value);
    value = code.call(rowsOf, items, code.literal(loop.variable ?? 'this'));
  } else if (kind === 'variable') {
    value = code.call(dotValue, value);
  }
  if (root === undefined || name === undefined) return value;
  const names = `${scope.refer(name, kind)}, ${scope.refer(root, 'any')}`;
  return `${scope.frame}.path(${names}, (root) => ${value})`;
}
