import { SafeHtml } from '../../../../src/core/driver-kit.js';
import { escapeHtml } from '../../../../src/perl/escape.js';
import { numberToText } from '../../../../src/perl/values.js';
import { concat } from './operators.js';
import { escapable } from './sizes.js';
import { textOf } from './values.js';

/*
 * Under `escape: 'html'` a string is text, to be escaped when it is printed, and `SafeHtml` is
 * markup, in which the values are escaped already. This is how the two mix.
 */

const SPECIAL = /[&<>"']/g;
/** A function of the app may have put them in capitals, which is HTML too. */
const ESCAPED = /&(?:amp|lt|gt|quot|apos|#39|AMP|LT|GT|QUOT);/g;
const OTHER_ENTITY = /(&(?!(?:amp|lt|gt|quot|apos|#39);)#?\w+;)/;
const CHARACTERS: Record<string, string> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&apos;': "'",
  '&#39;': "'",
};

/** While markup is changed, each escaped character is one noncharacter: it cannot be cut in two. */
const SHIELDED = `&<>"'`;
const FIRST_SHIELD = 0xfdd0;
const SHIELDS = /[\uFDD0-\uFDD4]/g;

/** A quoted argument of a filter: markup if the filter is given markup, and otherwise text. */
export class Quoted {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

export function unquoted(argument: unknown, isMarkup: boolean): unknown {
  if (!(argument instanceof Quoted)) return argument;
  return isMarkup ? new SafeHtml(argument.text) : argument.text;
}

export function htmlOf(value: unknown): string {
  if (typeof value === 'string') return escapeHtml(escapable(value, SPECIAL));
  if (typeof value === 'number') return numberToText(value);
  return value instanceof SafeHtml ? value.html : escapeHtml(textOf(value));
}

/** Markup as the text that it was made from. Any other value stays as it is. */
export function unescaped(value: unknown): unknown {
  if (!(value instanceof SafeHtml)) return value;
  return escapable(value.html, ESCAPED).replace(
    ESCAPED,
    (entity) => CHARACTERS[entity.toLowerCase()] ?? entity,
  );
}

/** Whether a value is more than escaped text. */
export function hasMarkup(value: unknown): boolean {
  return value instanceof SafeHtml && /[<>"']|&(?!(?:amp|lt|gt|quot|apos|#39);)/.test(value.html);
}

export function concatMarkup(...parts: unknown[]): string | SafeHtml {
  if (!parts.some((part) => part instanceof SafeHtml)) return concat(...parts);
  return new SafeHtml(concat(...parts.map(htmlOf)));
}

function shielded(value: unknown): unknown {
  if (typeof value !== 'string' && typeof value !== 'object') return value;
  return escapable(htmlOf(value), ESCAPED).replace(ESCAPED, (entity) =>
    String.fromCharCode(FIRST_SHIELD + SHIELDED.indexOf(CHARACTERS[entity.toLowerCase()] ?? '')),
  );
}

function unshielded(text: string): string {
  return escapable(text, SHIELDS).replace(SHIELDS, (shield) =>
    escapeHtml(SHIELDED.charAt(shield.charCodeAt(0) - FIRST_SHIELD)),
  );
}

function asMarkup(result: unknown, toHtml: (text: string) => string): unknown {
  if (Array.isArray(result)) return result.map((item) => asMarkup(item, toHtml));
  return typeof result === 'string' ? new SafeHtml(toHtml(result)) : result;
}

export type TextFunction = (text: string, ...args: unknown[]) => unknown;
export type ValueFunction = (value: unknown, ...args: unknown[]) => unknown;

export function onText(change: TextFunction): ValueFunction {
  return (value, ...args) => change(textOf(value), ...args);
}

/**
 * Lets a function of text work on markup too, so that markup stays markup and what was escaped
 * stays escaped. `inserted` are the places of the arguments that end up in the result.
 */
export function onMarkup(change: TextFunction, ...inserted: number[]): ValueFunction {
  return (value, ...written) => {
    const args = written.map((each, index) =>
      unquoted(each, value instanceof SafeHtml && inserted.includes(index)),
    );
    const insertions = inserted.map((index) => args[index]);
    const isMarkup = [value, ...insertions].some((each) => each instanceof SafeHtml);
    if (!isMarkup || ![value, ...insertions].some(hasMarkup)) {
      const result = change(textOf(unescaped(value)), ...args.map(unescaped));
      return isMarkup ? asMarkup(result, htmlOf) : result;
    }
    const given = args.map((each, index) =>
      (inserted.includes(index) ? shielded : unescaped)(each),
    );
    return asMarkup(change(textOf(shielded(value)), ...given), unshielded);
  };
}

/** For a function whose argument at `place` is a format. `%c` could make a `<` of a number. */
export function withoutCharacterCodes(format: ValueFunction, place: number): ValueFunction {
  return (...args) => {
    const fields = textOf(args[place]).replaceAll('%%', '');
    const isMarkup = args.some((each) => hasMarkup(unquoted(each, args[0] instanceof SafeHtml)));
    if (isMarkup && /%[-+ #\d$*.hlqLV]*c/.test(fields)) {
      throw new RangeError('A format cannot use %c on markup');
    }
    return format(...args);
  };
}

/** For a function that escapes: it is given the text, so that nothing is escaped twice. */
export function escaping(escapeText: TextFunction): ValueFunction {
  const escapeOnce = (value: unknown): string =>
    textOf(escapeText(textOf(unescaped(value)))).replaceAll("'", '&#39;');
  return (value) => {
    if (!(value instanceof SafeHtml)) return new SafeHtml(escapeOnce(value));
    const parts = escapable(value.html, SPECIAL).split(OTHER_ENTITY);
    const escaped = parts.map((part, index) => (index % 2 ? part : escapeOnce(new SafeHtml(part))));
    return new SafeHtml(escaped.join(''));
  };
}

/** For a function that adds tags: it is given escaped text. */
export function tagging(addTags: TextFunction): ValueFunction {
  return (value) => new SafeHtml(textOf(addTags(htmlOf(value))));
}

/** For a function whose result is text, whatever it is given. */
export function encoding(encode: TextFunction): ValueFunction {
  return (value) => encode(textOf(unescaped(value)));
}
