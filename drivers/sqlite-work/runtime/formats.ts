import { toText } from '../../../src/perl/values.js';
import { WORD_CHARACTERS } from '../../../src/perl/words.js';
import { email, type Formatted, html, rewrite, url } from './markup.js';
import { dollars, integer, month, nth, percent, sixDecimals } from './number-formats.js';
import {
  alpha,
  alphadash,
  articleFirst,
  commaFront,
  facettag,
  firstCharacters,
  firstWords,
  hmail,
  lowerText,
  pieceAt,
  piecesOf,
  pipesTo,
  plainText,
  proper,
  tagify,
  unsupportedFormat,
  upperText,
  wikilink,
} from './text-formats.js';

/** The functions behind the formats. Each takes the value first. */
export const FORMAT_FUNCTIONS = {
  alpha,
  alphadash,
  articleFirst,
  commaFront,
  dollars,
  eachItem,
  email,
  facettag,
  firstCharacters,
  firstWords,
  hmail,
  html,
  integer,
  lowerText,
  month,
  nth,
  percent,
  pieceAt,
  pipesTo,
  plainText,
  proper,
  sixDecimals,
  tagify,
  unsupportedFormat,
  upperText,
  url,
  wikilink,
};

/** One of `FORMAT_FUNCTIONS`, and its arguments after the value. */
type FormatStep = readonly [keyof typeof FORMAT_FUNCTIONS, ...(string | number)[]];

/** `part` is what the group of the pattern matched, and `name` is the variable's. */
type FormatRule = readonly [RegExp, (part: string, name: string) => FormatStep];

/** The first match wins. */
const FORMAT_RULES: readonly FormatRule[] = [
  [/^(?:string|$)/i, () => ['plainText']],
  [/^upper/i, () => ['upperText']],
  [/^lower/i, () => ['lowerText']],
  [/^int/i, () => ['integer']],
  [/^float/i, () => ['sixDecimals']],
  [/^dollars/i, () => ['dollars']],
  [/^percent/i, () => ['percent']],
  [/^trunc(?:ate)?(\d+)/, (count) => ['firstCharacters', Number(count)]],
  [/^words(\d+)/, (count) => ['firstWords', Number(count)]],
  [/^title/i, () => ['articleFirst']],
  [/^comma_front/i, () => ['commaFront']],
  [/^proper/i, () => ['proper']],
  [/^month/i, () => ['month']],
  [/^nth/i, () => ['nth']],
  [/^url/i, () => ['url']],
  [/^email/i, () => ['email']],
  [/^hmail/i, () => ['hmail']],
  [/^html/i, () => ['html']],
  [/^alphadash/i, () => ['alphadash']],
  [/^alpha/i, () => ['alpha']],
  [/^namedalpha/i, (_, name) => ['alpha', `${name}_`]],
  [/^facettag/i, (_, name) => ['facettag', name]],
  [/^tagify/i, () => ['tagify']],
  [/^wikilink/i, () => ['wikilink']],
  [new RegExp(`^wlink_([${WORD_CHARACTERS}]+)`, 'iu'), (page) => ['wikilink', `${page}/`]],
  [/^pipetocomma/i, () => ['pipesTo', ', ']],
  [/^pipetoslash/i, () => ['pipesTo', '/']],
  [/^item(\d+)/, (index) => ['pieceAt', '|', Number(index)]],
  [/^itemslash(\d+)/, (index) => ['pieceAt', '/', Number(index)]],
  [/^items_(.+)/i, (format, name) => ['eachItem', format, ' ', name]],
  [/^itemsjslash_(.+)/i, (format, name) => ['eachItem', format, ' / ', name]],
  [/^itemsjcomma_(.+)/i, (format, name) => ['eachItem', format, ',', name]],
];

export function formatStep(format: string, name: string): FormatStep {
  for (const [pattern, stepOf] of FORMAT_RULES) {
    const match = pattern.exec(format);
    if (match) return stepOf(match[1] ?? '', name);
  }
  return ['unsupportedFormat', format];
}

export function applyFormat(value: unknown, [key, ...args]: FormatStep): Formatted {
  return (FORMAT_FUNCTIONS[key] as (...args: unknown[]) => Formatted)(value, ...args);
}

/** Applies a format to each item of a list that is written with `|` or `,`. */
function eachItem(value: unknown, format: string, joint: string, name: string): Formatted {
  const step = formatStep(format, name);
  return rewrite(value, (text, like) =>
    piecesOf(text, /[|,]\s*/)
      .map((item) => toText(applyFormat(like(item), step)))
      .join(joint),
  );
}
