import type * as LiquidJs from 'liquidjs';
import { assertSettled, SafeHtml } from '../../../src/core/driver-kit.js';
import { escaperWith } from '../../shared/print.js';

export type Engine = typeof LiquidJs;

/**
 * - `safe`: from `safe()` or `raw`, and never escaped.
 * - `rendered`: from a capture or `escape`, so the data in it has been escaped.
 * - `mixed`: what a helper made of rendered text. Its entities are kept, and its tags are not.
 */
export type Trust = 'safe' | 'rendered' | 'mixed';

/** Text that is HTML already. To the rest of Liquid it is a drop whose value is the text. */
export interface Markup {
  readonly text: string;
  readonly trust: Trust;
}

const escapeText = escaperWith({ '"': '&#34;', "'": '&#39;' });
const ENTITY = /(&(?:[a-z][a-z\d]*|#\d+|#x[\da-f]+);)/i;

export function escapeOnce(text: string): string {
  const pieces = text.split(ENTITY);
  return pieces.map((piece, index) => (index % 2 ? piece : escapeText(piece))).join('');
}

function markupClass(engine: Engine): new (text: string, trust: Trust) => Markup {
  return class extends engine.Drop {
    constructor(
      readonly text: string,
      readonly trust: Trust,
    ) {
      super();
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
  private readonly Markup: new (
    text: string,
    trust: Trust,
  ) => Markup;

  constructor(private readonly engine: Engine) {
    this.Markup = markupClass(engine);
  }

  make(text: string, trust: Trust): Markup {
    return new this.Markup(text, trust);
  }

  /** The value as markup, if it is that or `safe()`. */
  of(value: unknown): Markup | undefined {
    if (typeof value !== 'object') return undefined;
    if (value instanceof this.Markup) return value;
    return value instanceof SafeHtml ? this.make(value.html, 'safe') : undefined;
  }

  /** The text of markup, or any other value as it is. */
  bare(value: unknown): unknown {
    return this.of(value)?.text ?? value;
  }

  /** The same, for `user`, which cannot work on the marker of an async embed. */
  settled(value: unknown, user: string): unknown {
    const bare = this.bare(value);
    assertSettled(bare, user);
    return bare;
  }

  /** An argument for the user's own code, which knows nothing of drops and markup. */
  exported(value: unknown, convert: (markup: Markup) => unknown): unknown {
    const markup = this.of(value);
    if (markup) return convert(markup);
    if (!Array.isArray(value) || !value.some((item) => item instanceof this.Markup)) {
      return this.engine.toValue(value);
    }
    return value.map((item) => this.exported(item, convert));
  }

  /** The HTML for a value, which is turned into text by Liquid's rules. */
  html(value: unknown): string {
    if (typeof value === 'string') return escapeText(value);
    if (typeof value === 'number') return String(value);
    const markup = this.of(value);
    if (markup) return markup.trust === 'mixed' ? escapeOnce(markup.text) : markup.text;
    const plain: unknown = this.engine.toValue(value);
    if (Array.isArray(plain)) return plain.map((item) => this.html(item)).join('');
    return escapeText(String(plain ?? ''));
  }
}
