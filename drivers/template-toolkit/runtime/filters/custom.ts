import { isA, SafeHtml } from '../../../../src/core/driver-kit.js';
import { escapeHtml } from '../../../../src/perl/escape.js';
import { hasMarkup, htmlOf, unescaped, unquoted, type ValueFunction } from '../values/markup.js';
import { isHash, textOf } from '../values/values.js';

/** Every text that can be read from an object comes out escaped. */
function escapingView(object: object, seen: Map<unknown, unknown>): object {
  return new Proxy(Object.create(Object.getPrototypeOf(object)), {
    get(_, key): unknown {
      const value = Reflect.get(object, key);
      if (typeof value !== 'function') return escapedDeeply(value, seen);
      return (...args: unknown[]) => escapedDeeply(value.apply(object, args), seen);
    },
  });
}

function escapedDeeply(value: unknown, seen: Map<unknown, unknown>): unknown {
  if (typeof value === 'string') return escapeHtml(value);
  if (value instanceof SafeHtml) return value.html;
  if (typeof value !== 'object' || value === null || isA(value, Date)) return value;
  if (seen.has(value)) return seen.get(value);
  if (!Array.isArray(value) && !isHash(value)) return escapingView(value, seen);
  const copy = Array.isArray(value) ? [] : {};
  seen.set(value, copy);
  for (const [key, item] of Object.entries(value)) {
    const property = { enumerable: true, writable: true, configurable: true };
    Object.defineProperty(copy, escapeHtml(key), { ...property, value: escapedDeeply(item, seen) });
  }
  return copy;
}

/** An argument of a filter of the app. Beside markup it is escaped, so that it can be put in. */
export function filterArgument(argument: unknown, isBesideMarkup: boolean): unknown {
  const value = unquoted(argument, isBesideMarkup);
  return isBesideMarkup ? escapedDeeply(value, new Map()) : unescaped(value);
}

/** What a filter of the app made of markup. If it was `given` no tags, only `safe()` makes some. */
export function filterResult(result: unknown, ...given: unknown[]): SafeHtml {
  if (result instanceof SafeHtml) return result;
  const output = new SafeHtml(textOf(result));
  if (given.some((each) => hasMarkup(unquoted(each, true)))) return output;
  return new SafeHtml(escapeHtml(textOf(unescaped(output))));
}

/** Under `escape: 'html'`, a filter of the app makes text of text, and markup if it is given any. */
export function customFilterOnMarkup(filter: ValueFunction): ValueFunction {
  return (input, ...args) => {
    const isMarkup =
      input instanceof SafeHtml ||
      (typeof input === 'string' && args.some((each) => each instanceof SafeHtml));
    const given = args.map((each) => filterArgument(each, isMarkup));
    return isMarkup
      ? filterResult(filter(htmlOf(input), ...given), input, ...args)
      : filter(input, ...given);
  };
}
