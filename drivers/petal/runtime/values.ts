import { readProperty } from '../../../src/compiler/runtime/properties.js';
import { isA, SafeHtml } from '../../../src/core/driver-kit.js';
import { isTrue, toText } from '../../../src/perl/values.js';

/** Escapes `& < "`, which is enough in text and in an attribute, since those get double quotes. */
export function escapeValue(text: string): string {
  if (!/[&<"]/.test(text)) return text;
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
}

export function printValue(value: unknown): string {
  return value instanceof SafeHtml ? value.html : escapeValue(toText(value));
}

/** `structure`. Trusted text that `string:` has joined is printed as its pieces were. */
export function printUnescaped(value: unknown): string {
  return toText(value instanceof SafeHtml && 'unescaped' in value ? value.unescaped : value);
}

/** As `printValue`, and a `>` that could end the comment is escaped too. */
export function printInComment(value: unknown): string {
  if (value instanceof SafeHtml) return value.html;
  return printValue(value).replace(/(?<=--!?|^-?!?)>/g, '&gt;');
}

/** The truth of `true:`, for which an empty list is false. */
export function isFilled(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : isTrue(value);
}

/** `true:`. Its "no" is undefined, and so removes an attribute. */
export function affirm(value: unknown): 1 | undefined {
  return isFilled(value) ? 1 : undefined;
}

/** `false:` and `not:`. */
export function deny(value: unknown): 1 | '' {
  return isFilled(value) ? '' : 1;
}

/** An expression that is at fault fails only when it is reached, so that `on-error` catches it. */
export function failWith(reason: string): never {
  throw new Error(reason);
}

/** `string:`. With a trusted piece it is trusted too: as HTML, only the other pieces are escaped. */
export function joinText(pieces: readonly unknown[]): string | SafeHtml {
  let text = '';
  for (const piece of pieces) text += printUnescaped(piece);
  const trusted = pieces.find((piece) => piece instanceof SafeHtml);
  if (!trusted) return text;
  const html = pieces.map(printValue).join('');
  // Made from the piece, it has the engine's own class, also in a migrated project's helpers.
  return Object.create(trusted, {
    html: { value: html },
    toHTML: { value: () => html },
    toString: { value: () => html },
    unescaped: { value: text },
  });
}

function describeValue(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (value instanceof SafeHtml) return 'a string';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** What a path gives for the thing that it has reached: a function is called. */
export function reached(
  value: unknown,
  name: string,
  args?: readonly unknown[],
  owner?: unknown,
): unknown {
  if (typeof value === 'function') return value.apply(owner, args ?? []);
  if (args) throw new TypeError(`"${name}" is given arguments, but is no function or helper`);
  return value;
}

export function hasSteps(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof SafeHtml);
}

/** One step of a path. */
export function step(object: unknown, key: unknown, args?: readonly unknown[]): unknown {
  const name = toText(key);
  if (!hasSteps(object)) throw new TypeError(`Cannot read "${name}" of ${describeValue(object)}`);
  if (Array.isArray(object)) {
    if (!/^\d+$/.test(name)) throw new TypeError(`A list takes only digits, not "${name}"`);
    return reached(object[Number(name)], name, args);
  }
  const value = isA(object, Map) ? object.get(name) : readProperty(object, name);
  return reached(value, name, args, object);
}

/** A step when `error_on_undef_var` is off. */
export function lenientStep(object: unknown, key: unknown, args?: readonly unknown[]): unknown {
  return hasSteps(object) ? step(object, key, args) : '';
}

export function itemsToRepeat(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (hasSteps(value) && Symbol.iterator in value && !isA(value, Map)) {
    return [...(value as Iterable<unknown>)];
  }
  throw new TypeError(`"repeat" needs a list, not ${describeValue(value)}`);
}

/** The variable `repeat`. */
export function describeRound(index: number, length: number): Record<string, number | string> {
  return {
    index,
    number: index + 1,
    odd: (index + 1) % 2,
    even: index % 2,
    start: index === 0 ? 1 : '',
    end: index === length - 1 ? 1 : '',
    inner: index === 0 ? 0 : 1,
  };
}
