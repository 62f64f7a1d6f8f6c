import type { Value } from '../../../src/migrate/portable/form.js';

// Values for the proof to try, where it could not tell from a helper what kind of data it needs.

const PATTERN_METHODS = new Set(['match', 'search', 'replace', 'remove', 'split', 'grep']);
const KEY_METHODS = new Set(['item', 'exists', 'defined', 'delete']);
const HASH_METHODS = new Set(['keys', 'values', 'each', 'items', 'pairs', 'size', 'sort', 'nsort']);
const SHORTHANDS: Record<string, string> = {
  d: '1',
  s: ' ',
  w: 'a',
  S: 'a',
  D: 'a',
  W: '-',
  n: '\n',
};
const LISTS = [[], ['a'], ['b', '<a>', 'b'], [2, 10, 1]];

/** Text that is likely to fit each alternative of a pattern. */
function fitting(pattern: string): string[] {
  const piece = /\\(.)|\[\^[^\]]+\]|\[\\?(.)[^\]]*\]|\(\?\w*[:)]|\{[\d,]+\}|[()^$?*+]/gs;
  const spell = (written: string, escaped?: string, member?: string): string => {
    if (escaped) return SHORTHANDS[escaped] ?? (/[bAzZ]/.test(escaped) ? '' : escaped);
    return member ?? (written.startsWith('[^') ? 'q' : '');
  };
  const alternatives = [pattern.replace(/\|[^()]*/g, ''), ...pattern.split('|')];
  return alternatives.map((each) => each.replace(piece, spell));
}

/** `item` under each of the keys, so that a branch on a field of `hash.$key` can be taken. */
export function hashSamples(keys: readonly string[], fields: readonly string[]): unknown[] {
  const items = ['<found>', 0].map((leaf) =>
    fields.reduceRight<unknown>((value, name) => ({ [name]: value }), leaf),
  );
  const full = items.map((item) => Object.fromEntries(keys.map((key) => [key, item])));
  const single = keys.map((key) => ({ [key]: items[0] }));
  return [...keys, {}, ...full, ...single];
}

export function methodSamples(
  name: string,
  args: readonly Value[],
  fields: readonly string[],
): unknown[] {
  const [first] = args;
  const fixed = first?.kind === 'literal' ? String(first.value) : undefined;
  if (PATTERN_METHODS.has(name)) {
    const texts = fitting(fixed ?? 'a').flatMap((text) => [text, `x${text}y`]);
    return name === 'grep' ? [...texts, texts] : texts;
  }
  if (KEY_METHODS.has(name)) return first ? hashSamples([fixed ?? 'a'], fields) : [];
  if (name === 'length') return ['x'.repeat(300)];
  const hashes = HASH_METHODS.has(name) ? [{}, { a: 1 }, { a: 2, b: '<b>' }] : [];
  const rows = fields.length > 0 ? [Object.values(hashSamples(['a'], fields)[2] ?? {})] : [];
  return [...LISTS, ...hashes, ...rows];
}
