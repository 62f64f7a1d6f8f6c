import { paramNamed } from '../../src/compiler/flat/params.js';
import { type Params, safe } from '../../src/core/driver-kit.js';
import { WORD_CHARACTERS, wordEnd } from '../../src/perl/words.js';

export interface Convention {
  readonly open: string;
  readonly close: string;
  readonly missing?: string | undefined;
}

/** Text that is a placeholder if the params have its name. Candidates overlap. */
export interface Candidate {
  readonly start: number;
  readonly end: number;
  readonly name: string;
  readonly isWord: boolean;
}

/** Testing each of many longer names, which may all overlap, would take quadratic time. */
export const LONGEST_USUAL_NAME = 200;
const USUAL_NAME = new RegExp(`^[${WORD_CHARACTERS}](?:.*[${WORD_CHARACTERS}])?$`, 'u');

/** Whether a name looks meant as one, unlike most of the text between two placeholders. */
export function isUsualName(name: string): boolean {
  return name.length <= LONGEST_USUAL_NAME && USUAL_NAME.test(name);
}

/** Each `open`, with the text up to the next `close`. */
export function* candidatesIn(text: string, { open, close }: Convention): Generator<Candidate> {
  let nameEnd = -1;
  let wordsEnd = -1;
  for (let start = text.indexOf(open); start !== -1; start = text.indexOf(open, start + 1)) {
    const nameStart = start + open.length;
    if (nameEnd < nameStart) nameEnd = text.indexOf(close, nameStart);
    if (nameEnd === -1) return;
    if (wordsEnd < nameStart) wordsEnd = wordEnd(text, nameStart);
    const isWord = nameEnd > nameStart && wordsEnd >= nameEnd;
    yield { start, end: nameEnd + close.length, name: text.slice(nameStart, nameEnd), isWord };
  }
}

export function missingText(missing: string, name: string): string {
  return missing.split('%s').join(name);
}

/** A null value counts as given. `text` comes from the template or the config, so it is trusted. */
export function givenOr(value: unknown, text: string): unknown {
  return value === undefined ? safe(text) : value;
}

/** Fills a text whose placeholders depend on which keys the params have. */
export function scanPlaceholders(
  text: string,
  params: Params,
  convention: Convention,
  print: (value: unknown) => string,
  embedAt?: (start: number) => string | undefined,
): string {
  const { missing } = convention;
  const keyLengths = new Set(Object.getOwnPropertyNames(params).map((key) => key.length));
  const replacement = ({ start, name, isWord }: Candidate): string | undefined => {
    const embedded = embedAt?.(start);
    if (embedded !== undefined) return embedded;
    const value = keyLengths.has(name.length) ? paramNamed(params, name) : undefined;
    if (value !== undefined) return print(value);
    return missing !== undefined && isWord ? missingText(missing, name) : undefined;
  };
  let out = '';
  let from = 0;
  for (const candidate of candidatesIn(text, convention)) {
    const filled = candidate.start < from ? undefined : replacement(candidate);
    if (filled === undefined) continue;
    out += text.slice(from, candidate.start) + filled;
    from = candidate.end;
  }
  return out + text.slice(from);
}
