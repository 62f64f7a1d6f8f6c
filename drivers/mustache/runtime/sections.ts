import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import {
  asTemplateError,
  isPromise,
  type Place,
  printLater,
} from '../../../src/core/driver-kit.js';
import { type Print, tested } from '../../shared/print.js';
import type { Evaluate, Render, Scope } from './scope.js';

/** Calls the function that a section has as its value. */
export type CallLambda = (lambda: (...args: unknown[]) => unknown, scope: Scope) => string;

/** A tag, with the text before it. */
export interface Step {
  readonly before: string;
  readonly value: Evaluate;
  /** Nothing if the value is a piece of the page already. */
  readonly print: Print | undefined;
  readonly place: Place;
}

export function sequence(steps: readonly Step[], ending: string): Render {
  return (scope) => {
    let output = '';
    let index = 0;
    try {
      for (; index < steps.length; index++) {
        const { before, value, print, place } = steps[index] as Step;
        const result = value(scope);
        output = output + before + (print ? printed(result, print, place) : result);
      }
    } catch (thrown) {
      throw asTemplateError(thrown, steps[index]?.place);
    }
    return output + ending;
  };
}

/** Mustache hands neither `null` nor `undefined` to an escape function. */
export function printed(value: unknown, print: Print, place: Place): string {
  if (typeof value === 'string') return print(value);
  if (value === undefined || value === null) return '';
  if (!isPromise(value)) return print(value);
  return printLater(value, (settled) => printed(settled, print, place), place);
}

function repeat(items: readonly unknown[], body: Render, scope: Scope, guard: SizeGuard): string {
  let output = '';
  let nextCheck = guard.first;
  for (let index = 0, { length } = items; index < length; index++) {
    output += body(scope.push(items[index]));
    if (output.length > nextCheck) nextCheck = guard.check(output);
  }
  return output;
}

export function section(
  subject: Evaluate,
  body: Render,
  callLambda: CallLambda,
  guard: SizeGuard,
): Render {
  return (scope) => {
    const value = subject(scope);
    if (Array.isArray(value)) return repeat(value, body, scope, guard);
    if (!tested(value)) return '';
    if (typeof value === 'function') return callLambda(value as () => unknown, scope);
    const type = typeof value;
    const isScope = type === 'object' || type === 'string' || type === 'number';
    return body(isScope ? scope.push(value) : scope);
  };
}

export function invertedSection(subject: Evaluate, body: Render): Render {
  return (scope) => {
    const value = subject(scope);
    return (Array.isArray(value) ? value.length > 0 : tested(value)) ? '' : body(scope);
  };
}
