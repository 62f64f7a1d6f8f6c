import type { Position } from '../../../src/compiler/tree.js';
import type { Element, Span } from './markup.js';
import { decodeXml, type PreparedText } from './text.js';

export interface Prefixes {
  readonly statements: string;
  readonly macros: string;
  readonly includes: string;
}

export const DEFAULT_PREFIXES: Prefixes = { statements: 'petal', macros: 'metal', includes: 'xi' };

const NAMESPACES = new Map<string, keyof Prefixes>([
  ['http://purl.org/petal/1.0/', 'statements'],
  ['http://xml.zope.org/namespaces/metal', 'macros'],
  ['http://www.w3.org/2001/XInclude', 'includes'],
]);

/** The spellings of each statement. Of several on one tag, the first here counts. */
const SPELLINGS = {
  'on-error': ['on-error'],
  define: ['set', 'def', 'define'],
  condition: ['if', 'condition'],
  repeat: ['for', 'foreach', 'loop', 'repeat'],
  replace: ['replace', 'outer'],
  attributes: ['att', 'attr', 'atts', 'attributes'],
  content: ['content', 'contents', 'inner'],
};

const MACRO_WORDS = ['define-macro', 'use-macro', 'define-slot', 'fill-slot'] as const;

/** The decoded value of an attribute that means something to Petal. */
export interface Directive {
  readonly text: string;
  readonly at: Position;
}

/** The attributes of an element, sorted by the prefixes in force on it. */
export class Directives {
  readonly prefixes: Prefixes;
  /** The attributes that are written out. */
  readonly ordinary = new Map<string, Span>();
  private readonly statements = new Map<string, Directive>();
  private readonly macros = new Map<string, Directive>();

  constructor(
    readonly element: Element,
    inherited: Prefixes,
    private readonly prepared: PreparedText,
    embedTagNames: readonly string[],
  ) {
    const prefixes = { ...inherited };
    for (const [name, span] of element.attributes) {
      const role = name.startsWith('xmlns:') && NAMESPACES.get(this.read(span).text);
      if (role) prefixes[role] = name.slice('xmlns:'.length);
      else this.ordinary.set(name, span);
    }
    this.prefixes = prefixes;
    for (const [name, span] of this.ordinary) {
      const word = name.slice(name.indexOf(':') + 1);
      const isMacro =
        name === `${prefixes.macros}:${word}` && MACRO_WORDS.some((own) => own === word);
      const isStatement =
        name === `${prefixes.statements}:${word}` || this.isEmbed(name, span, embedTagNames);
      if (!isMacro && !isStatement) continue;
      (isMacro ? this.macros : this.statements).set(word, this.read(span));
      this.ordinary.delete(name);
    }
  }

  /** A statement, unless it is empty. To Perl, "0" is empty too. */
  statement(name: keyof typeof SPELLINGS): Directive | undefined {
    return SPELLINGS[name]
      .map((spelling) => this.statements.get(spelling))
      .find((found) => found && found.text !== '' && found.text !== '0');
  }

  get omitTag(): Directive | undefined {
    return this.statements.get('omit-tag');
  }

  macro(word: (typeof MACRO_WORDS)[number]): Directive | undefined {
    const found = this.macros.get(word);
    return found?.text ? found : undefined;
  }

  /** The `href`, if this is an include. */
  get include(): Directive | undefined {
    const { name, start } = this.element;
    if (name !== `${this.prefixes.includes}:include`) return undefined;
    const href = this.ordinary.get('href');
    if (href && href.end > href.start) return this.read(href);
    throw this.prepared.error(`<${name}> needs an href`, start);
  }

  private read({ start, end }: Span): Directive {
    return { text: decodeXml(this.prepared.text.slice(start, end)), at: this.prepared.at(start) };
  }

  /** AnyTemplate's embed is written with `tal:`, and works whether or not that is declared. */
  private isEmbed(name: string, span: Span, embedTagNames: readonly string[]): boolean {
    if (name !== 'tal:replace' && name !== 'tal:content') return false;
    const tag = /^\s*(?:structure\s+)?(\w+)[/.]embed\s/.exec(this.read(span).text)?.[1];
    return tag !== undefined && embedTagNames.includes(tag);
  }
}
