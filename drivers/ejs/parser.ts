import { type Source, TemplateSyntaxError } from '../../src/core/driver-kit.js';
import type { Traits } from './engine/index.js';
import type { Options } from './options.js';

// EJS's own scanner cannot be loaded where code from strings is forbidden, and keeps no positions.

type Mode = 'text' | 'code' | 'escaped' | 'raw' | 'comment' | 'literal';

export interface Token {
  readonly kind: 'text' | 'code' | 'escaped' | 'raw';
  readonly text: string;
  /** Where the code of a tag starts in the source. */
  readonly offset: number;
}

function asPattern(text: string): string {
  return text.replace(/[|\\{}()[\]^$+*?.]/g, '\\$&');
}

export class Parser {
  private readonly closers: readonly string[];
  private readonly modes: ReadonlyMap<string, Mode>;
  /** `<%%` and `%%>`, with what they print. */
  private readonly literals: ReadonlyMap<string, string>;
  private readonly delimiters: RegExp;
  private readonly slurped: RegExp;

  constructor(
    private readonly options: Options,
    { slurpsAnyTag }: Traits,
  ) {
    const { openDelimiter, delimiter, closeDelimiter } = options;
    const [open, close] = [openDelimiter + delimiter, delimiter + closeDelimiter];
    this.closers = [close, `-${close}`, `_${close}`];
    this.literals = new Map([
      [open + delimiter, open],
      [delimiter + close, close],
    ]);
    this.modes = new Map([
      [`${open}=`, 'escaped'],
      [`${open}-`, 'raw'],
      [`${open}_`, 'code'],
      [`${open}#`, 'comment'],
      [open, 'code'],
    ]);
    const all = [...this.literals.keys(), ...this.modes.keys(), ...this.closers];
    this.delimiters = new RegExp(`(${all.map(asPattern).join('|')})`, 'g');
    const [before, after] = (slurpsAnyTag ? [open, close] : ['<%', '%>']).map(asPattern);
    this.slurped = new RegExp(`(?<![ \\t])[ \\t]+(?=${before}_)|(?<=_${after})[ \\t]+`, 'g');
  }

  parse(source: Source): Token[] {
    const parts = this.withoutSpace(source.text).split(this.delimiters).filter(Boolean);
    // White space is taken out first, so only the delimiters tell where a part was.
    const found = [...source.text.matchAll(this.delimiters)];
    const tokens: Token[] = [];
    let mode: Mode = 'text';
    let dropsLineBreak = false;
    let passed = 0;
    let offset = 0;
    const addText = (text: string): void => {
      const kept = dropsLineBreak ? text.replace(/^(\r\n|\r|\n)/, '') : text;
      tokens.push({ kind: 'text', text: kept, offset });
      dropsLineBreak = false;
    };
    for (const [index, part] of parts.entries()) {
      const opened = this.modes.get(part);
      const literal = this.literals.get(part);
      const closes = this.closers.includes(part);
      if (opened || literal || closes) offset = (found[passed++]?.index ?? offset) + part.length;
      if (opened) {
        if (!this.closers.includes(parts[index + 2] ?? ''))
          throw this.unclosed(part, source, offset);
        mode = opened;
      } else if (literal) {
        tokens.push({ kind: 'text', text: literal, offset });
        mode = 'literal';
      } else if (closes) {
        if (mode === 'literal') addText(part);
        mode = 'text';
        dropsLineBreak = /^[-_]/.test(part);
      } else if (mode === 'text' || mode === 'literal') addText(part);
      else if (mode !== 'comment') tokens.push({ kind: mode, text: part, offset });
    }
    return tokens;
  }

  private withoutSpace(text: string): string {
    const { rmWhitespace } = this.options;
    const trimmed = rmWhitespace ? text.replace(/[\r\n]+/g, '\n').replace(/^\s+|\s+$/gm, '') : text;
    return trimmed.replace(this.slurped, '');
  }

  private unclosed(tag: string, source: Source, end: number): TemplateSyntaxError {
    const place = { source, offset: end - tag.length };
    return new TemplateSyntaxError(`Could not find matching close tag for "${tag}".`, { place });
  }
}
