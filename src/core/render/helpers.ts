import type { HelperFunction } from '../driver.js';
import { RenderError } from '../errors.js';
import { SafeHtml } from '../safe.js';
import type { Helper } from '../types.js';
import { assertSettled } from './pending.js';

/** Handlebars' `SafeString` and a migration's helpers mark HTML by this method, as data cannot. */
function adoptTrustedHtml(value: { toHTML?: unknown }): unknown {
  if (value instanceof SafeHtml || typeof value.toHTML !== 'function') return value;
  return new SafeHtml(String(value.toHTML()));
}

function guardHelper(name: string, helper: HelperFunction): HelperFunction {
  const user = `The helper "${name}"`;
  return function (this: unknown, ...args: unknown[]): unknown {
    for (const argument of args) assertSettled(argument, user);
    const result = helper.apply(this, args);
    if (typeof result !== 'object' || result === null) return result;
    if (!(result instanceof Promise)) return adoptTrustedHtml(result);
    result.catch(() => {});
    throw new RenderError(`${user} returned a promise. Make it a component, and use outputAsync()`);
  };
}

/** The config's helpers as drivers get them, in an object without a prototype. */
export function guardedHelpers(given: Record<string, Helper>): Record<string, HelperFunction> {
  const helpers: Record<string, HelperFunction> = Object.create(null);
  for (const [name, helper] of Object.entries(given)) {
    helpers[name] = guardHelper(name, helper as HelperFunction);
  }
  return helpers;
}
