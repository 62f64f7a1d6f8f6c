import { isA } from '../../../config/values.js';
import { RenderError, TemplateError } from '../errors.js';
import { messageOf } from '../failures.js';
import type { Template } from '../template.js';
import type { Hooks } from '../types.js';

export function runHook<Result>(name: keyof Hooks, call: () => Result): Result {
  let result: Result;
  try {
    result = call();
  } catch (cause) {
    if (cause instanceof TemplateError) throw cause;
    throw new RenderError(`The ${name} hook failed: ${messageOf(cause)}`, { cause });
  }
  if (!isA(result, Promise)) return result;
  result.catch(() => {});
  throw new RenderError(`The ${name} hook returned a promise, but hooks are synchronous`);
}

export function postProcess(
  hooks: readonly Hooks['postProcess'][],
  template: Template,
  output: string,
): string {
  let text = output;
  for (const hook of hooks) {
    text = String(runHook('postProcess', () => hook(template, text)) ?? text);
  }
  return text;
}
