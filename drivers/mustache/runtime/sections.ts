import type { SizeGuard } from '../../../src/compiler/runtime/size-guard.js';
import type { Evaluate, Render, Scope } from './scope.js';

/** Calls the function that a section has as its value. */
export type CallLambda = (lambda: (...args: unknown[]) => unknown, scope: Scope) => string;

export function sequence(parts: readonly (string | Render)[]): Render {
  return (scope) => {
    let output = '';
    for (const part of parts) output += typeof part === 'string' ? part : part(scope);
    return output;
  };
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
    if (!value) return '';
    if (Array.isArray(value)) return repeat(value, body, scope, guard);
    if (typeof value === 'function') return callLambda(value as () => unknown, scope);
    const type = typeof value;
    const isScope = type === 'object' || type === 'string' || type === 'number';
    return body(isScope ? scope.push(value) : scope);
  };
}

export function invertedSection(subject: Evaluate, body: Render): Render {
  return (scope) => {
    const value = subject(scope);
    return !value || (Array.isArray(value) && value.length === 0) ? body(scope) : '';
  };
}
