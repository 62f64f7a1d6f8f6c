import { sprintf } from '../../../../src/perl/sprintf.js';
import { lengthOf, lowerCase, sliceOf, upperCaseFirst } from '../../../../src/perl/strings.js';
import { isTrue } from '../../../../src/perl/values.js';
import { replaceLiterally } from '../filters/text.js';
import { concat } from '../values/operators.js';
import { regexOf } from '../values/patterns.js';
import { integerOf, isHash, isMissing, takeNamed, textOf } from '../values/values.js';
import { collapse, trim } from '../values/whitespace.js';
import { repeat, search, split, substr } from '../vmethods/text.js';

export interface StringHost {
  filter(name: unknown, text: string, args: readonly unknown[]): unknown;
  /** The text of an argument, which may be markup. */
  textOf(value: unknown): string;
}

/** `'a, b'`, `['a', 'b', [1]]` or `{ b = 1 }` as names, each with its arguments. */
function filtersIn(given: unknown): [string, unknown[]][] {
  if (isHash(given)) return Object.entries(given).map(([name, args]) => [name, [args].flat()]);
  const items = Array.isArray(given) ? given : textOf(given).split(/\W+/);
  const filters: [string, unknown[]][] = [];
  for (const item of items.filter(isTrue)) {
    if (typeof item === 'object') filters.at(-1)?.[1].push(...[item].flat());
    else filters.push([textOf(item), []]);
  }
  return filters;
}

/** Text as an object. Most of its methods change it, and give the object. */
export class StringPlugin {
  readonly #host: StringHost;
  readonly #filters: [string, unknown[]][];
  #text: string;

  constructor(host: StringHost, ...args: unknown[]) {
    const { text, filter, filters } = takeNamed(args);
    this.#host = host;
    this.#text = host.textOf(text ?? args[0]);
    this.#filters = filtersIn(filter ?? filters);
  }

  toString(): string {
    const host = this.#host;
    const apply = (text: string, [name, args]: [string, unknown[]]): string =>
      host.textOf(host.filter(name, text, args));
    return this.#filters.reduce(apply, this.#text);
  }

  text(): string {
    return this.toString();
  }

  new(...args: unknown[]): StringPlugin {
    return new StringPlugin(this.#host, ...args);
  }

  copy(): StringPlugin {
    return this.new(this.#text);
  }

  output_filter(filters: unknown): string {
    this.#filters.push(...filtersIn(filters));
    return '';
  }

  filter(name: unknown, ...args: unknown[]): unknown {
    return this.#host.filter(name, this.#text, args);
  }

  length(): number {
    return lengthOf(this.#text);
  }

  equals(other: unknown): boolean {
    return this.#text === this.#host.textOf(other);
  }

  search(pattern: unknown): unknown {
    return search(this.#text, pattern);
  }

  split(pattern?: unknown, limit?: unknown): unknown[] {
    return split(this.#text, pattern ?? '\\s+', limit);
  }

  /** With a replacement, it gives the part that was replaced. */
  substr(offset?: unknown, length?: unknown, replacement?: unknown): string | undefined {
    const part = substr(this.#text, offset, length);
    if (!isMissing(replacement))
      this.#text = textOf(substr(this.#text, offset, length, replacement));
    return part;
  }

  push(...parts: unknown[]): this {
    return this.#become(this.#text, ...parts);
  }

  unshift(...parts: unknown[]): this {
    return this.#become(...parts, this.#text);
  }

  pop(suffix?: unknown): this {
    return this.#become(this.#text.replace(regexOf(`${textOf(suffix)}$`), ''));
  }

  shift(prefix?: unknown): this {
    return this.#become(this.#text.replace(regexOf(`^${textOf(prefix)}`), ''));
  }

  left(width?: unknown): this {
    return this.push(repeat(' ', this.#room(width)));
  }

  right(width?: unknown): this {
    return this.unshift(repeat(' ', this.#room(width)));
  }

  center(width?: unknown): this {
    return this.unshift(repeat(' ', this.#room(width) / 2)).left(width);
  }

  format(format?: unknown): this {
    return this.#become(sprintf(format ?? '%s', this.#text));
  }

  upper(): this {
    return this.#become(this.#text.toUpperCase());
  }

  lower(): this {
    return this.#become(lowerCase(this.#text));
  }

  capital(): this {
    return this.#become(upperCaseFirst(this.#text));
  }

  chop(): this {
    return this.#become(sliceOf(this.#text, 0, -1));
  }

  chomp(): this {
    return this.#become(this.#text.replace(/\n$/, ''));
  }

  trim(): this {
    return this.#become(trim(this.#text));
  }

  collapse(): this {
    return this.#become(collapse(this.#text));
  }

  truncate(length?: unknown, suffix?: unknown): this {
    if (isMissing(length) || this.#room(length) >= 0) return this;
    const kept = integerOf(length) - lengthOf(textOf(suffix));
    return this.#become(sliceOf(this.#text, 0, kept), suffix);
  }

  repeat(count?: unknown): this {
    return this.#become(repeat(this.#text, count ?? 1));
  }

  replace(pattern?: unknown, by?: unknown): this {
    return isMissing(pattern) ? this : this.#become(replaceLiterally(this.#text, pattern, by));
  }

  remove(pattern?: unknown): this {
    return this.replace(pattern);
  }

  readonly append = this.push;
  readonly prepend = this.unshift;
  readonly centre = this.center;

  #room(width: unknown): number {
    return integerOf(width) - this.length();
  }

  #become(...parts: unknown[]): this {
    this.#text = concat(...parts.map((part) => this.#host.textOf(part)));
    return this;
  }
}
