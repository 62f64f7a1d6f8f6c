import { lowerCase, sliceOf } from '../../../src/perl/strings.js';
import { WORD_CHARACTERS } from '../../../src/perl/words.js';
import { type Formatted, rewrite } from './markup.js';

const WORD_START = new RegExp(`(?<![${WORD_CHARACTERS}])[${WORD_CHARACTERS}]`, 'gu');
const NOT_IN_SLUG = new RegExp(`[^${WORD_CHARACTERS}\\s-]`, 'gu');

/** Splits as Perl does, which drops empty pieces at the end. */
export function piecesOf(text: string, separator: RegExp): string[] {
  const pieces = text.split(separator);
  while (pieces.at(-1) === '') pieces.pop();
  return pieces;
}

export function plainText(value: unknown): Formatted {
  return rewrite(value, (text) => text);
}

export function upperText(value: unknown): Formatted {
  return rewrite(value, (text) => text.toUpperCase());
}

export function lowerText(value: unknown): Formatted {
  return rewrite(value, lowerCase);
}

export function firstCharacters(value: unknown, count: number): Formatted {
  return rewrite(value, (text) => sliceOf(text, 0, count));
}

export function firstWords(value: unknown, count: number): Formatted {
  return rewrite(value, (text) => piecesOf(text, /\s+/).slice(0, count).join(' '));
}

export function articleFirst(value: unknown): Formatted {
  return rewrite(value, (text) => {
    const match = /[,;]\s*(A|An|The)$/.exec(text);
    return match ? `${match[1]} ${text.slice(0, match.index)}` : text;
  });
}

export function commaFront(value: unknown): Formatted {
  return rewrite(value, (text) => {
    const comma = text.lastIndexOf(',');
    if (comma === -1 || comma === text.length - 1) return text;
    return `${text.slice(comma + 1)} ${text.slice(0, comma)}`;
  });
}

export function proper(value: unknown): Formatted {
  return rewrite(value, (text) => text.replace(WORD_START, (letter) => letter.toUpperCase()));
}

export function hmail(value: unknown): Formatted {
  return rewrite(value, (text) => text.replace('@', ' at ').replaceAll('.', ' dot '));
}

export function alpha(value: unknown, prefix = ''): Formatted {
  return rewrite(value, (text) => prefix + text.replace(/[^a-zA-Z0-9]/g, ''));
}

export function wikilink(value: unknown, prefix = ''): Formatted {
  return rewrite(value, (text) => `[[${prefix}${text}]]`);
}

export function pipesTo(value: unknown, separator: string): Formatted {
  return rewrite(value, (text) => text.split('|').join(separator));
}

export function pieceAt(value: unknown, separator: string, index: number): Formatted {
  return rewrite(value, (text) => text.split(separator)[index] ?? '');
}

function slugOf(text: string, kept: string): string {
  return text
    .replaceAll('/', ' ')
    .replace(NOT_IN_SLUG, (character) => (character === kept ? kept : ''))
    .trim()
    .replace(/\s{2,}| /g, '_');
}

export function alphadash(value: unknown): Formatted {
  return rewrite(value, (text) => slugOf(text, ''));
}

export function facettag(value: unknown, name: string): Formatted {
  return rewrite(value, (text) => `${name}:${slugOf(text, ':')}`);
}

export function tagify(value: unknown): Formatted {
  return rewrite(value, (text) => slugOf(text.replaceAll('|', ',').replaceAll('!', ' '), ','));
}

export function unsupportedFormat(value: unknown, format: string): Formatted {
  return rewrite(value, () => `  {{{ style ${format} not supported }}}  `);
}
