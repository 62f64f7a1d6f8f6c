// Perl's patterns as JavaScript's.

import { regexFromPieces } from './pattern-groups.js';

const WORD = '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}';
const VERTICAL = '\\n-\\r\\x85\\u2028\\u2029';
const END_OF_TEXT = '(?![^])';

/** The members of each class, by its POSIX name or the letter of its escape. */
const CLASSES: Record<string, string> = {
  w: WORD,
  d: '\\p{Nd}',
  s: '\\p{White_Space}',
  h: '\\t\\p{Zs}',
  v: VERTICAL,
  alpha: '\\p{Alphabetic}',
  alnum: '\\p{Alphabetic}\\p{Nd}',
  ascii: '\\x00-\\x7f',
  blank: '\\t\\p{Zs}',
  cntrl: '\\p{Cc}',
  digit: '\\p{Nd}',
  graph: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}',
  lower: '\\p{Lowercase}',
  print: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}\\p{Zs}',
  punct: '\\p{P}$+<=>^`|~',
  space: '\\p{White_Space}',
  upper: '\\p{Uppercase}',
  word: WORD,
  xdigit: '0-9A-Fa-f',
};

const ASSERTIONS: Record<string, string> = {
  A: '(?<![^])',
  z: END_OF_TEXT,
  Z: `(?=\\n?${END_OF_TEXT})`,
  b: `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`,
  B: `(?:(?<=[${WORD}])(?=[${WORD}])|(?<![${WORD}])(?![${WORD}]))`,
  R: `(?:\\r\\n|[${VERTICAL}])`,
  N: '[^\\n]',
  X: '(?:\\r\\n|\\P{M}\\p{M}*)',
};

const CONTROLS: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, f: 12, r: 13, e: 27 };
const ESCAPE =
  /\\(?:[xo]\{\w*\}|N\{U\+\w+\}|x[\da-fA-F]{0,2}|0[0-7]{0,2}|[1-3][0-7]{2}|c.|[pP](?:\{[^{}]*\}|.)|.)/suy;
const GROUP = /\((?:\?(?:#[^)]*\)|\^?[a-z]*(?:-[a-z]*)?[:)]|<?[=!]|[>|]|P?<\w+>|'\w+'))?/y;
const QUANTIFIER = /(?:[*+?]|\{\d+(?:,\d*)?\}|\{,\d+\})[?+]?/y;
const BACK_REFERENCE = /\\(?:(?:g-?)?[1-9]\d?(?!\d)|g\{-?\w+\}|k[<{']\w+[>}'])|\(\?P=\w+\)/y;
const POSIX_CLASS = /\[:\^?[a-z]+:\]/y;

interface Reading {
  readonly pattern: string;
  index: number;
  flags: string;
}

/** A single character, or the members of a class. */
type Atom = { code: number } | { members: string; isNegated: boolean };

function take(reading: Reading, token: RegExp): string | undefined {
  token.lastIndex = reading.index;
  const found = token.exec(reading.pattern)?.[0];
  reading.index += found?.length ?? 0;
  return found;
}

function propertyClass(written: string): string {
  const name = written.replace(/[{}^\s]/g, '').replace(/^(?:Is|X?Posix)/, '');
  if (name.length > 2 && Object.hasOwn(CLASSES, name.toLowerCase())) {
    return CLASSES[name.toLowerCase()] as string;
  }
  try {
    return new RegExp(`\\p{${name}}`, 'u').source;
  } catch {
    return `\\p{Script_Extensions=${name}}`;
  }
}

function readAtom(reading: Reading): Atom {
  const written = take(reading, ESCAPE);
  if (written === undefined) return { code: take(reading, /./suy)?.codePointAt(0) ?? 0 };
  const [, letter = '', ...others] = written;
  const rest = others.join('');
  if (/[wdshv]/i.test(letter)) {
    return { members: CLASSES[letter.toLowerCase()] as string, isNegated: letter < 'a' };
  }
  if (letter === 'p' || letter === 'P') {
    return { members: propertyClass(rest), isNegated: (letter === 'P') !== rest.includes('^') };
  }
  if (letter === 'x' || letter === 'N') {
    return { code: Number.parseInt(rest.replace(/[{}U+]/g, ''), 16) || 0 };
  }
  if (letter === 'o' && rest) return { code: Number.parseInt(rest.slice(1), 8) || 0 };
  if (letter === 'c') return { code: rest.toUpperCase().charCodeAt(0) ^ 64 };
  if (/[0-7]/.test(letter)) return { code: Number.parseInt(letter + rest, 8) };
  return { code: CONTROLS[letter] ?? letter.codePointAt(0) ?? 0 };
}

function characterOf(code: number): string {
  const character = String.fromCodePoint(code);
  return /\w/.test(character) ? character : `\\u{${code.toString(16)}}`;
}

/** JavaScript cannot ignore case in a part of a pattern, so such a part spells out both cases. */
function otherCases(first: number, last: number): string {
  let members = '';
  for (let code = first; code <= Math.min(last, first + 2000); code++) {
    const character = String.fromCodePoint(code);
    for (const other of [character.toLowerCase(), character.toUpperCase()]) {
      if (other !== character && other.length === character.length) members += other;
    }
  }
  return members;
}

function rangeOf(first: number, last: number, flags: string): string {
  const range = first === last ? characterOf(first) : `${characterOf(first)}-${characterOf(last)}`;
  return flags.includes('i') ? range + otherCases(first, last) : range;
}

function readClass(reading: Reading): string {
  const isNegated = take(reading, /\^/y) !== undefined;
  const complements: string[] = [];
  let members = '';
  do {
    if (reading.index >= reading.pattern.length) throw new SyntaxError('Unmatched [');
    const posix = take(reading, POSIX_CLASS);
    const atom: Atom = posix
      ? { members: propertyClass(posix.slice(2, -2)), isNegated: posix.includes('^') }
      : readAtom(reading);
    if ('code' in atom) {
      const last = take(reading, /-(?![\]]|\[:|\\[wdshvpWDSHVP]|$)/y) ? readAtom(reading) : atom;
      members += rangeOf(atom.code, 'code' in last ? last.code : atom.code, reading.flags);
    } else if (atom.isNegated) complements.push(`[^${atom.members}]`);
    else members += atom.members;
  } while (!take(reading, /\]/y));
  if (complements.length === 0) return `[${isNegated ? '^' : ''}${members}]`;
  return `(?:(?${isNegated ? '!' : '='}[${members}]|${complements.join('|')})[^])`;
}

function readGroup(reading: Reading, opening: string, outerFlags: string[]): string {
  if (opening.startsWith('(?#')) return '';
  const [, reset, added, removed = '', ending] =
    /^\(\?(\^?)([a-z]*)(?:-([a-z]*))?([:)])$/.exec(opening) ?? [];
  if (ending !== ')') outerFlags.push(reading.flags);
  if (ending === undefined) return opening.replace(/P?[<'](\w+)[>']/, '<$1>');
  const flags = [...((reset ? '' : reading.flags) + added)];
  reading.flags = flags.filter((flag) => !removed.includes(flag)).join('');
  return ending === ':' ? '(?:' : '';
}

function readPiece(reading: Reading, outerFlags: string[]): string {
  const { flags, pattern, index } = reading;
  if (flags.includes('x') && take(reading, /\s+|#.*/y)) return '';
  const reference = take(reading, BACK_REFERENCE)?.replace(/^\\[gk]?|^\(\?P|[^\w-]/g, '');
  if (reference) return `\\k<${reference}>`;
  const opening = take(reading, GROUP);
  if (opening) return readGroup(reading, opening, outerFlags);
  const quantifier = index > 0 && take(reading, QUANTIFIER);
  if (quantifier) return quantifier.replace('{,', '{0,');
  const anchor = take(reading, /\\[KG]/y);
  if (anchor) return anchor;
  const assertion = take(reading, /\\(?:[AzZbBRX]|N(?!\{U))/y);
  if (assertion) return `(?:${ASSERTIONS[assertion.slice(1)]})`;
  if (index === pattern.length - 1 && pattern.endsWith('\\')) throw new SyntaxError('Trailing \\');
  const special = take(reading, /[[).^$|*+?]/y);
  if (special === '[') return readClass(reading);
  if (special === ')') reading.flags = outerFlags.pop() ?? flags;
  if (special === '.') return flags.includes('s') ? '[^]' : '[^\\n]';
  if (special === '^') return flags.includes('m') ? '(?:^|(?<=\\n)(?!$))' : '(?:^)';
  if (special === '$') return flags.includes('m') ? '(?:(?=\\n|$))' : '(?:(?=\\n?$))';
  if (special) return special;
  const atom = readAtom(reading);
  if ('members' in atom) return `[${atom.isNegated ? '^' : ''}${atom.members}]`;
  const members = rangeOf(atom.code, atom.code, flags);
  return members.length === 1 ? members : `[${members}]`;
}

function translatePattern(pattern: string, flags: string): RegExp {
  const leading = /^\(\?([a-z]+)\)/.exec(pattern);
  const allFlags = flags + (leading?.[1] ?? '');
  const ignoresCase = allFlags.includes('i') && !/\(\?(?:\^|[a-z]*-[a-z]*i)/.test(pattern);
  const reading: Reading = {
    pattern: pattern.slice(leading?.[0].length),
    index: 0,
    flags: ignoresCase ? allFlags.replaceAll('i', '') : allFlags,
  };
  const outerFlags: string[] = [];
  const pieces: string[] = [];
  while (reading.index < reading.pattern.length) pieces.push(readPiece(reading, outerFlags));
  return regexFromPieces(
    pieces.filter(Boolean),
    `u${ignoresCase ? 'i' : ''}${flags.includes('g') ? 'g' : ''}`,
  );
}

const MOST_CACHED_PATTERNS = 500;
const cachedPatterns = new Map<string, RegExp>();

/** `flags` are Perl's: any of `gimsx`. The result is shared, so leave its `lastIndex` at 0. */
export function perlRegex(pattern: string, flags = ''): RegExp {
  const key = `${flags}/${pattern}`;
  let regex = cachedPatterns.get(key);
  if (regex) return regex;
  try {
    regex = translatePattern(pattern, flags);
  } catch (cause) {
    const reason = (cause as Error).message.split(': ').at(-1);
    throw new SyntaxError(`Bad pattern /${pattern}/: ${reason}`, { cause });
  }
  if (cachedPatterns.size >= MOST_CACHED_PATTERNS) cachedPatterns.clear();
  cachedPatterns.set(key, regex);
  return regex;
}

/**
 * Perl's `split`. Without a pattern it is `split ' '`: at whitespace, after any that leads. Groups
 * are kept, and are undefined where they took no part. Empty last fields go unless there is a limit.
 */
export function perlSplit(text: string, pattern?: string, limit = 0): (string | undefined)[] {
  const subject = pattern === undefined ? text.replace(perlRegex('^\\s+'), '') : text;
  if (subject === '') return [];
  const fields: (string | undefined)[] = [];
  let start = 0;
  let cuts = 0;
  for (const match of subject.matchAll(
    perlRegex(pattern ?? '\\s+', pattern === '^' ? 'gm' : 'g'),
  )) {
    if (limit > 0 && cuts >= limit - 1) break;
    if (match[0] === '' && match.index === start) continue;
    fields.push(subject.slice(start, match.index), ...match.slice(1));
    start = match.index + match[0].length;
    cuts++;
  }
  fields.push(subject.slice(start));
  while (limit === 0 && fields.length > 0 && !fields.at(-1)) fields.pop();
  return fields;
}
