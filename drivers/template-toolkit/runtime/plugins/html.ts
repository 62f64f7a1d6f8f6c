import { type Params, SafeHtml, setParam } from '../../../../src/core/driver-kit.js';
import { compareText } from '../../../../src/perl/strings.js';
import { isTrue } from '../../../../src/perl/values.js';
import { html } from '../values/html.js';
import { escaping, unescaped } from '../values/markup.js';
import { isHash, takeNamed, textOf } from '../values/values.js';
import { importEntries } from '../vmethods/hash.js';
import { encodeParameter } from './url.js';

export class HtmlPlugin {
  readonly #escapes: boolean;
  readonly #isSorted: boolean;
  #attributes: Params = {};

  constructor(escapes: boolean, ...args: unknown[]) {
    const { sorted, attributes, attrs } = takeNamed(args);
    this.#escapes = escapes;
    this.#isSorted = isTrue(sorted);
    importEntries(this.#attributes, attributes ?? attrs);
  }

  escape(text: unknown): unknown {
    return this.#escapes ? escaping(html)(text) : html(textOf(text));
  }

  /** As in Perl, a character of Latin-1 is one byte. */
  url(text: unknown): string {
    return textOf(this.#escapes ? unescaped(text) : text).replace(/[^\w.-]/gu, (character) => {
      const code = character.codePointAt(0) ?? 0;
      return code < 128 ? encodeParameter(character) : `%${code.toString(16).toUpperCase()}`;
    });
  }

  attributes(given?: unknown): unknown {
    const attributes = isTrue(given) ? given : this.#attributes;
    if (!isHash(attributes)) return '';
    const names = Object.keys(attributes);
    if (this.#isSorted) names.sort(compareText);
    const written = names.map((name) => `${this.#name(name)}="${this.escape(attributes[name])}"`);
    return this.#markup(written.join(' '));
  }

  element(name: unknown, attributes?: unknown): unknown {
    return this.#tag(name, attributes, '>');
  }

  closed_element(name: unknown, attributes?: unknown): unknown {
    return this.#tag(name, attributes, ' />');
  }

  add_attributes(more: unknown): void {
    for (const [name, value] of Object.entries(isHash(more) ? more : {})) {
      const known = Object.hasOwn(this.#attributes, name) ? [this.#attributes[name]] : [];
      setParam(this.#attributes, name, [...known, value].map(textOf).join(' '));
    }
  }

  replace_attributes(others: unknown): void {
    importEntries(this.#attributes, others);
  }

  clear_attributes(): void {
    this.#attributes = {};
  }

  readonly add = this.add_attributes;
  readonly add_attribute = this.add_attributes;
  readonly replace = this.replace_attributes;
  readonly replace_attribute = this.replace_attributes;

  #tag(given: unknown, attributes: unknown, ending: string): unknown {
    const [name, values] = isHash(given) ? (Object.entries(given)[0] ?? []) : [given, attributes];
    if (textOf(name) === '') return '';
    const parts = [this.#name(textOf(name)), textOf(this.attributes(values))];
    return this.#markup(`<${parts.filter(Boolean).join(' ')}${ending}`);
  }

  #name(name: string): string {
    return this.#escapes ? name.replace(/[\s"'<>&/=]/g, '') : name;
  }

  #markup(text: string): unknown {
    return this.#escapes ? new SafeHtml(text) : text;
  }
}
