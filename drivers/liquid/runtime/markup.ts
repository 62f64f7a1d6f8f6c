import { refusePromise, SafeHtml } from '../../../src/core/driver-kit.js';
import { escaperWith } from '../../shared/print.js';
import type { Engine } from '../engine.js';

/**
 * A string of which some or all is HTML already. To Liquid's own tags it is a drop whose value is
 * the text. Filters, operators and plugins get only the text.
 */
export interface Markup {
  /** The string that LiquidJS alone would have. */
  readonly text: string;
  /** The text, with a stand-in for each character that is still to be escaped. */
  readonly coded: string;
  readonly html: string;
  /** From `safe()`, which even the filter `escape` leaves alone. */
  readonly isSafe: boolean;
}

type MarkupClass = new (forms: Markup) => Markup;

const escapeText = escaperWith({ '"': '&#34;', "'": '&#39;' });

const SPECIALS = `&<>"'`;
/** Unicode's noncharacters: no filter takes them for letters or spaces. */
const STAND_INS = '\ufdd0\ufdd1\ufdd2\ufdd3\ufdd4';
const SPECIAL = /[&<>"']/g;
const SPECIAL_BUT_ENTITY = /&(?![a-z][a-z\d]*;|#\d+;|#x[\da-f]+;)|[<>"']/gi;
const STAND_IN = /[\ufdd0-\ufdd4]/g;

const standInFor = (special: string): string => STAND_INS.charAt(SPECIALS.indexOf(special));
const specialFor = (standIn: string): string => SPECIALS.charAt(STAND_INS.indexOf(standIn));

export function encode(text: string): string {
  return text.replace(SPECIAL, standInFor);
}

export function decode(coded: string): string {
  return coded.replace(STAND_IN, specialFor);
}

export function escapeOnce(text: string): string {
  return text.replace(SPECIAL_BUT_ENTITY, escapeText);
}

function markupClass(engine: Engine): MarkupClass {
  // It has no property of its own, which a path could read.
  return class extends engine.Drop {
    readonly #forms: Markup;

    constructor(forms: Markup) {
      super();
      this.#forms = forms;
    }

    get text(): string {
      return this.#forms.text;
    }

    get coded(): string {
      return this.#forms.coded;
    }

    get html(): string {
      return this.#forms.html;
    }

    get isSafe(): boolean {
      return this.#forms.isSafe;
    }

    override valueOf(): string {
      return this.text;
    }

    override toString(): string {
      return this.text;
    }

    toJSON(): string {
      return this.text;
    }
  };
}

/** Makes, recognises and prints markup for one instance of Liquid. */
export class Markups {
  private readonly Markup: MarkupClass;
  /** The objects that Liquid has built of a template's values. No others can have markup in them. */
  private readonly holders = new WeakSet<object>();

  constructor(private readonly engine: Engine) {
    this.Markup = markupClass(engine);
  }

  fromHtml(html: string, isSafe = false): Markup {
    return new this.Markup({ text: html, coded: html, html, isSafe });
  }

  fromCoded(coded: string, isSafe: boolean): Markup {
    const html = coded.replace(STAND_IN, (standIn) => escapeText(specialFor(standIn)));
    return new this.Markup({ text: decode(coded), coded, html, isSafe });
  }

  /** For text that was made of markup in an unknown way: its entities are kept, and its tags not. */
  keepingEntities(text: string): Markup {
    const coded = text.replace(SPECIAL_BUT_ENTITY, standInFor);
    return new this.Markup({ text, coded, html: escapeOnce(text), isSafe: false });
  }

  /** The value as markup, if it is that or `safe()`. */
  of(value: unknown): Markup | undefined {
    if (typeof value !== 'object') return undefined;
    if (value instanceof this.Markup) return value;
    return value instanceof SafeHtml ? this.fromHtml(value.html, true) : undefined;
  }

  holding<Holder extends object>(holder: Holder): Holder {
    this.holders.add(holder);
    return holder;
  }

  /** Replaces the markup in a value, or in its lists. A value that has none is given back itself. */
  replace(value: unknown, by: (markup: Markup) => unknown, around: unknown[] = []): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return this.replaceItems(value, by, around);
    const markup = this.of(value);
    if (markup) return by(markup);
    if (!this.holders.has(value)) return value;
    const entries = Object.entries(value);
    const replaced = this.replaceItems(entries, by, around);
    return replaced === entries ? value : Object.fromEntries(replaced as typeof entries);
  }

  /** The value that LiquidJS alone would have. */
  plain(value: unknown): unknown {
    return typeof value === 'object' ? this.replace(value, textOf) : value;
  }

  /** The HTML for a value, which is turned into text by Liquid's rules. */
  readonly html = (value: unknown): string => {
    if (typeof value === 'string') return escapeText(value);
    if (typeof value === 'number') return `${value}`;
    const markup = this.of(value);
    if (markup) return markup.html;
    const plain: unknown = this.engine.toValue(value);
    if (Array.isArray(plain)) return plain.map(this.html).join('');
    refusePromise(plain, 'A list that is printed whole');
    return escapeText(String(plain ?? ''));
  };

  private replaceItems(
    list: unknown[],
    by: (markup: Markup) => unknown,
    around: unknown[],
  ): unknown[] {
    if (around.includes(list)) return list;
    let result = list;
    around.push(list);
    for (let index = 0; index < list.length; index++) {
      const item = list[index];
      if (typeof item !== 'object') continue;
      const replaced = this.replace(item, by, around);
      if (replaced === item) continue;
      if (result === list) result = [...list];
      result[index] = replaced;
    }
    around.pop();
    return result;
  }
}

function textOf({ text }: Markup): string {
  return text;
}
