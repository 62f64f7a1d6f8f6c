import type { RuntimeFunction } from '../../compiler/generator/dialect.js';
import type { Position } from '../../compiler/tree.js';
import { isBuiltInHelper } from '../../core/render/helpers.js';
import { isTrue } from '../../perl/values.js';
import type {
  AnyCase,
  Binding,
  Helper,
  HelperCall,
  LoopFact,
  Step,
  Syntax,
  Value,
} from './form.js';
import {
  asString,
  asText,
  fieldOf,
  isDefined,
  isOdd,
  isSet,
  orElse,
  orOuter,
} from './functions.js';

/** `module` is the `import.meta.url` of a module that declares `run` or imports it by its name. */
export function helperFrom(
  module: string,
  run: RuntimeFunction,
  details: Pick<Partial<Helper>, 'name' | 'role' | 'plain' | 'isPerl'> = {},
): Helper {
  return { name: run.name, run, module, ...details };
}

const builtIn = new Map<string, Helper>();

/** `slot` or `useLayout`, which the new templates find as the old ones did. Neither prints. */
function builtInHelper(name: string): Helper {
  if (!builtIn.has(name)) builtIn.set(name, { name, run: () => '', isFunction: true });
  return builtIn.get(name) as Helper;
}

/** A function of the application's config. `run` is nothing if the config lacks it. */
export function applicationHelper(
  name: string,
  run: RuntimeFunction | undefined,
  configPath: readonly string[] = ['helpers', name],
): Helper {
  return isBuiltInHelper(run) ? builtInHelper(name) : { name, run, configPath };
}

export const commonHelpers = {
  asText: helperFrom(import.meta.url, asText, { role: 'text', plain: 'text', isPerl: true }),
  asString: helperFrom(import.meta.url, asString, { role: 'text', plain: 'text' }),
  isTrue: helperFrom(import.meta.url, isTrue, { role: 'truth' }),
  isSet: helperFrom(import.meta.url, isSet, { role: 'truth', plain: 'presence', isPerl: true }),
  isDefined: helperFrom(import.meta.url, isDefined, { role: 'test' }),
  isOdd: helperFrom(import.meta.url, isOdd, { role: 'test' }),
  orElse: helperFrom(import.meta.url, orElse, { role: 'either' }),
  orOuter: helperFrom(import.meta.url, orOuter, { role: 'either' }),
  fieldOf: helperFrom(import.meta.url, fieldOf, { role: 'step' }),
};

export function literal(value: string | number | boolean | null | undefined): Value {
  return { kind: 'literal', value };
}

export function param(name: string, anyCase: AnyCase = false): Value {
  return { kind: 'param', name, anyCase };
}

export function local(binding: Binding): Value {
  return { kind: 'local', binding };
}

export function field(object: Value, name: string, anyCase: AnyCase = false): Value {
  return { kind: 'field', object, name, anyCase };
}

export function loopFact(item: Binding, fact: LoopFact['fact']): Value {
  return { kind: 'loop', item, fact };
}

export function call(helper: Helper, ...args: Value[]): HelperCall {
  return { kind: 'call', helper, args };
}

/** A call that a target with this syntax writes without the helper. */
export function written(syntax: Syntax | undefined, helper: Helper, ...args: Value[]): HelperCall {
  return { kind: 'call', helper, args, syntax };
}

export function not(operand: Value): Value {
  return operand.kind === 'not' ? operand.operand : { kind: 'not', operand };
}

export function and(left: Value, right: Value): Value {
  return { kind: 'and', left, right };
}

export function or(left: Value, right: Value): Value {
  return { kind: 'or', left, right };
}

export function choose(at: Position, test: Value, whenTrue: Value, whenFalse: Value): Value {
  return { kind: 'choose', at, test, whenTrue, whenFalse };
}

export function fallback(value: Value, otherwise: Value): Value {
  return { kind: 'fallback', value, otherwise };
}

export function text(at: Position, content: string): Step {
  return { kind: 'text', at, text: content };
}

export function print(at: Position, value: Value, isEscaped: boolean): Step {
  return { kind: 'print', at, value, escape: isEscaped };
}

export function when(
  at: Position,
  test: Value,
  body: readonly Step[],
  otherwise: readonly Step[] = [],
): Step {
  return { kind: 'if', at, cases: [{ at, test, body }], otherwise };
}

export function manual(at: Position, advice: string): Step {
  return { kind: 'manual', at, advice };
}
