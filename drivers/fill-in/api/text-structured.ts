import { fixedText, splitCall } from '../../../src/compiler/flat/call-text.js';
import { asTemplateError, RenderError } from '../../../src/core/driver-kit.js';
import { perlRegex } from '../../../src/perl/patterns.js';
import { substring } from '../../../src/perl/strings.js';
import { toNumber } from '../../../src/perl/values.js';

/** A number, or its text as a template gives it. */
type Count = number | string;

function wholeNumber(count: Count): number {
  return Math.trunc(toNumber(count));
}

function firstMatch(row: string, pattern: string | RegExp): RegExpExecArray | null {
  try {
    return (typeof pattern === 'string' ? perlRegex(pattern) : new RegExp(pattern)).exec(row);
  } catch (thrown) {
    throw asTemplateError(thrown);
  }
}

/** Text::Structured: a page of fixed-layout text. Rows and columns count from 0. */
export class TextStructured {
  readonly #rows: string[];

  constructor(page: string) {
    this.#rows = page.split(/\r?\n/);
    while (this.#rows.at(-1) === '') this.#rows.pop();
  }

  /** That part of the row, shorter if the row ends first. A negative column counts from the end. */
  getTextAt(row: Count, column: Count, length?: Count): string {
    const size = length === undefined ? undefined : wholeNumber(length);
    return substring(this.#row(row), wholeNumber(column), size) ?? '';
  }

  /** The groups of the first match joined by a space, `1` if it has none, or nothing. */
  getTextRe(row: Count, pattern: string | RegExp): string {
    const match = firstMatch(this.#row(row), pattern);
    if (!match) return '';
    return match.length === 1 ? '1' : match.slice(1).join(' ');
  }

  /** A hook that reads `get_text_at(row,column,length)` and `get_text_re(row,pattern)`. */
  doMethod(body: string): string {
    const call = splitCall([body.trim()]);
    const name = call && fixedText(call.name);
    const [row = '', second = '', third] = call?.args.map(fixedText) ?? [];
    if (name === 'get_text_at' || name === 'getTextAt') return this.getTextAt(row, second, third);
    if (name === 'get_text_re' || name === 'getTextRe') return this.getTextRe(row, second);
    throw new RenderError(`Expected a call of get_text_at or get_text_re, not "${body}"`);
  }

  #row(row: Count): string {
    const text = toNumber(row) < 0 ? undefined : this.#rows[wholeNumber(row)];
    if (text !== undefined) return text;
    throw new RenderError(`There is no row ${row}: the page has ${this.#rows.length}, from 0`);
  }
}
