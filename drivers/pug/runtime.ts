import { SafeHtml } from '../../src/core/driver-kit.js';
import { escaperWith, printRaw } from '../shared/print.js';
import type { Runtime } from './engine/index.js';

const escapeText = escaperWith({});

function isSafe(value: unknown): value is SafeHtml {
  return typeof value === 'object' && value instanceof SafeHtml;
}

/** Pug's runtime, taught to leave safe HTML alone. */
export function safeRuntime(stock: Runtime): Runtime {
  const { attr, classes, style } = stock;
  const escapeValue = (value: unknown): unknown => {
    if (typeof value === 'string') return escapeText(value);
    if (typeof value === 'number') return value;
    // Pug's own escape keeps a harmless object as it is, for the attributes of a mixin.
    return isSafe(value) || value instanceof Promise ? printRaw(value) : stock.escape(value);
  };
  return {
    ...stock,
    escape: escapeValue,
    attr(name, value, escaped, terse) {
      if (escaped && typeof value === 'string' && value !== '') {
        return ` ${name}="${escapeText(value)}"`;
      }
      return isSafe(value)
        ? attr(name, value.html, false, terse)
        : attr(name, value, escaped, terse);
    },
    style: (value) => (isSafe(value) ? (value as never) : style(value)),
    classes(values, escaping = []) {
      const groups = values as unknown[];
      if (!groups.some(holdsSafe)) return classes(groups, escaping);
      const flat = groups.flatMap((group, index) =>
        [group].flat(Infinity).map((value) => ({ value, escaped: escaping[index] === true })),
      );
      return classes(
        flat.map(({ value }) => (isSafe(value) ? value.html : value)),
        flat.map(({ value, escaped }) => escaped && !isSafe(value)),
      );
    },
  };
}

function holdsSafe(value: unknown): boolean {
  return Array.isArray(value) ? value.some(holdsSafe) : isSafe(value);
}
