/** Perl patterns. An outline tag runs from the start of a line to its end. */
export type TagStyle = readonly [start: string, end: string, outline?: string | undefined];

export const USUAL_TAGS: TagStyle = ['\\[%', '%\\]'];

export const TAG_STYLES: ReadonlyMap<string, TagStyle> = new Map<string, TagStyle>([
  ['default', USUAL_TAGS],
  ['template', USUAL_TAGS],
  ['tt2', USUAL_TAGS],
  ['outline', ['\\[%', '%\\]', '%%']],
  ['template1', ['[\\[%]%', '%[\\]%]']],
  ['metatext', ['%%', '%%']],
  ['html', ['<!--', '-->']],
  ['mason', ['<%', '>']],
  ['asp', ['<%', '%>']],
  ['php', ['<\\?', '\\?>']],
  ['star', ['\\[\\*', '\\*\\]']],
]);

/** The style that the arguments of a TAGS directive choose, if they are valid. */
export function styleNamed(words: readonly string[]): TagStyle | undefined {
  const [start, end, outline] = words.map((word) => word.replace(/[^\w]/gu, '\\$&'));
  if (start === undefined || end === undefined) return TAG_STYLES.get(words[0] ?? '');
  return [start, end, outline];
}
