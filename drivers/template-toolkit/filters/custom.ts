import { SafeHtml } from '../../../src/core/safe.js';
import { escapeHtml } from '../../../src/engine/runtime/escape.js';
import { hasMarkup, Quoted, unescaped, type ValueFunction } from '../runtime/markup.js';
import { isHash, textOf } from '../runtime/values.js';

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
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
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

/**
 * A filter of the app under `escape: 'html'`. Given a value, it gives a value. Given markup, it
 * gets the HTML, and its arguments escaped, so that it can put them in. Its result is then markup
 * too; but where the template gave it no tags, it can make some only with `safe()`.
 */
export function customFilterOnMarkup(filter: ValueFunction): ValueFunction {
  return (input, ...args) => {
    if (!(input instanceof SafeHtml)) {
      return filter(input, ...args.map((each) => (each instanceof Quoted ? each.html : each)));
    }
    const result = filter(input.html, ...args.map((each) => escapedDeeply(each, new Map())));
    if (result instanceof SafeHtml) return result;
    const output = new SafeHtml(textOf(result));
    if ([input, ...args].some(hasMarkup)) return output;
    return new SafeHtml(escapeHtml(textOf(unescaped(output))));
  };
}
