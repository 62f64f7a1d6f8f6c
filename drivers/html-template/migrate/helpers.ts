import type { RuntimeFunction } from '../../../src/compiler/generator/dialect.js';
import { helperFrom } from '../../../src/migrate/portable/build.js';
import type { Helper } from '../../../src/migrate/portable/form.js';
import { exprFunctions } from '../runtime/expr-functions.js';
import { exprOperators } from '../runtime/expr-operators.js';
import { nativeOperators } from '../runtime/native-values.js';
import { listOf } from '../runtime/steps.js';
import {
  dot,
  dotList,
  forJs,
  forScript,
  forUrl,
  member,
  rowValue,
  shown,
  walk,
} from './functions.js';

const { url } = import.meta;
const FUNCTIONS = new URL('../runtime/expr-functions.js', url).href;
const PERL_OPERATORS = new URL('../runtime/expr-operators.js', url).href;
const NATIVE_OPERATORS = new URL('../runtime/native-values.js', url).href;

export const familyHelpers = {
  shown: helperFrom(url, shown, { role: 'text' }),
  member: helperFrom(url, member, { role: 'step' }),
  rowValue: helperFrom(url, rowValue, { role: 'step' }),
  walk: helperFrom(url, walk, { role: 'path' }),
  dot: helperFrom(url, dot, { role: 'path' }),
  dotList: helperFrom(url, dotList, { role: 'step' }),
  asList: helperFrom(url, listOf, { name: 'asList', role: 'list' }),
};

export const escapeHelpers: Record<string, Helper | undefined> = {
  url: helperFrom(url, forUrl),
  js: helperFrom(url, forJs),
  'js-in-html': helperFrom(url, forScript),
};

function roleOf(operator: string): Helper['role'] {
  if (operator === '==' || operator === 'eq') return 'equality';
  return /^(?:!=|[<>]=?|ne|[lg][et])$/.test(operator) ? 'test' : undefined;
}

export function operatorHelper(operator: string, isNative: boolean): Helper {
  const perl: Record<string, RuntimeFunction> = exprOperators;
  const native: Record<string, RuntimeFunction> = nativeOperators;
  const run = (isNative ? native : perl)[operator] as RuntimeFunction;
  const role = roleOf(operator);
  return helperFrom(
    run === perl[operator] ? PERL_OPERATORS : NATIVE_OPERATORS,
    run,
    role && { role },
  );
}

export function builtInFunction(name: string): Helper | undefined {
  if (!Object.hasOwn(exprFunctions, name)) return undefined;
  const run = exprFunctions[name as keyof typeof exprFunctions];
  return helperFrom(FUNCTIONS, run, name === 'defined' ? { name, role: 'test' } : { name });
}
