import type { Step } from '../portable/form.js';

/** A tag of the target, text that has yet to be protected, or white space that must not be printed. */
export interface Piece {
  readonly kind: 'tag' | 'text' | 'space';
  content: string;
  /** For an include whose lines the old engine indented. */
  readonly wasIndented?: boolean | undefined;
}

/** How a target keeps white space out of its output. */
export interface Trimming {
  protect(text: string): string;
  /** These make a tag take all the white space on one side of it, or just the line break after it. */
  trimBefore?(tag: string): string;
  trimAfter?(tag: string): string;
  trimLineBreak?(tag: string): string;
  /** A tag that prints nothing, at which such trimming stops. */
  readonly stop?: string;
  /** Whether a tag takes, unasked, the line break after it and the indentation before it. */
  takesLineBreak?(tag: Piece): boolean;
  takesIndentation?(tag: Piece): boolean;
}

/** What lies between two tags. Without text, all its white space is in `lead`. */
interface Gap {
  lead: string;
  text: string;
  trail: string;
}

const LINE_END = /^[ \t]*\r?\n/;

function gapsOf(pieces: readonly Piece[]): Gap[] {
  const gaps = [{ lead: '', text: '', trail: '' }];
  for (const { kind, content } of pieces) {
    const gap = gaps.at(-1) as Gap;
    if (kind === 'tag') gaps.push({ lead: '', text: '', trail: '' });
    else if (kind === 'text') Object.assign(gap, { text: gap.text + content, trail: '' });
    else if (gap.text !== '') gap.trail ||= content;
    else
      gap.lead =
        gap.lead.includes('\n') && !content.includes('\n')
          ? gap.lead.replace(/[ \t]*$/, content)
          : content;
  }
  return gaps;
}

function indentationOf(space: string): string {
  return space.slice(space.lastIndexOf('\n') + 1);
}

/** Writes one gap, and makes the tags beside it trim where that keeps the source's line breaks. */
class GapWriter {
  private readonly takesBreak: boolean;
  private readonly takesIndent: boolean;

  constructor(
    private readonly trimming: Trimming,
    private readonly before: Piece | undefined,
    private readonly after: Piece | undefined,
  ) {
    this.takesBreak = Boolean(before && trimming.takesLineBreak?.(before));
    this.takesIndent = Boolean(after && trimming.takesIndentation?.(after));
  }

  write({ lead, text, trail }: Gap): string {
    if (text === '') return this.empty(lead);
    const start = this.lead(lead, text) + this.trimming.protect(text);
    return start + this.trail(trail, text, start);
  }

  private trims(side: 'trimBefore' | 'trimAfter' | 'trimLineBreak'): boolean {
    const tag = side === 'trimBefore' ? this.after : this.before;
    const trim = this.trimming[side];
    if (tag && trim) tag.content = trim(tag.content);
    return Boolean(tag && trim);
  }

  private empty(space: string): string {
    const { takesBreak, takesIndent } = this;
    const breaks = space.split('\n').length - 1;
    const taken = `${takesBreak && breaks > 0 ? '\n' : ''}`;
    const startsLine = taken !== '' || !this.before;
    const natural = taken + (takesIndent && startsLine ? indentationOf(space) : '');
    if (space.replaceAll('\r', '') === natural || (breaks === 0 && this.before)) return natural;
    return this.trims('trimBefore') || this.trims('trimAfter') ? space : natural;
  }

  private lead(space: string, text: string): string {
    const { takesBreak, trimming } = this;
    const isOneBreak = /^[ \t]*\r?\n$/.test(space);
    if (takesBreak && (isOneBreak || (space === '' && LINE_END.test(text) && /^[\r\n]/.test(text))))
      return '\n';
    if (
      space !== '' &&
      !/^\s/.test(text) &&
      space.includes('\n') &&
      !(isOneBreak && trimming.trimLineBreak) &&
      this.trims('trimAfter')
    )
      return space;
    if (takesBreak) return space.includes('\n') || /^[\r\n]/.test(text) ? '\n' : '';
    if (!space.includes('\n') || /^[\r\n]/.test(text)) return '';
    if (this.trims('trimLineBreak')) return '\n';
    return trimming.stop && this.trims('trimAfter') ? `\n${trimming.stop}` : '';
  }

  private trail(space: string, text: string, written: string): string {
    const { stop = '' } = this.trimming;
    if (this.takesIndent && text.endsWith('\n')) return indentationOf(space);
    if (space !== '' && !/\s$/.test(text) && this.trims('trimBefore')) return space;
    const isWorthAStop =
      space.includes('\n') && (indentationOf(space) !== '' || !text.endsWith('\n'));
    if (isWorthAStop && stop && this.trims('trimBefore')) return stop + space;
    const isIndented = /\n[^\S\n]+$/.test(this.before ? written : `\n${written}`);
    return this.takesIndent && isIndented ? stop : '';
  }
}

/** The new text as gaps and tags in turn. It keeps the white space that the target can trim. */
export function joinTrimmed(pieces: readonly Piece[], trimming: Trimming): string[] {
  const tags = pieces.filter(({ kind }) => kind === 'tag');
  const gaps = gapsOf(pieces).map((gap, index) =>
    new GapWriter(trimming, tags[index - 1], tags[index]).write(gap),
  );
  return gaps.flatMap((gap, index) => (tags[index] ? [gap, tags[index].content] : gap));
}

/** The tags that had a line of their own, which was not printed. An indented partial is not one. */
export function standaloneTags(
  pieces: readonly Piece[],
  canStand: (tag: string) => boolean,
): Set<Piece> {
  const gaps = gapsOf(pieces);
  const tags = pieces.filter(({ kind }) => kind === 'tag');
  const found = new Set<Piece>();
  for (const [index, tag] of tags.entries()) {
    const [{ lead, text, trail }, next] = [gaps[index] as Gap, gaps[index + 1] as Gap];
    const startsLine =
      text === '' ? index === 0 || found.has(tags[index - 1] as Piece) : text.endsWith('\n');
    const isIndentedPartial =
      tag.content.startsWith('{{>') && indentationOf(text === '' ? lead : trail) !== '';
    if (
      canStand(tag.content) &&
      startsLine &&
      LINE_END.test(next.lead) &&
      (!isIndentedPartial || tag.wasIndented)
    )
      found.add(tag);
  }
  return found;
}

/** Changes each tag that `applies` to, and that is alone on its line, so that the line stays. */
export function keptLines(
  parts: readonly string[],
  applies: (index: number) => boolean,
  keep: (tag: string) => string,
): string[] {
  return parts.map((part, index) => {
    if (index % 2 === 0 || !applies(index) || /^\{\{~.*~\}\}$/s.test(part)) return part;
    const before = `${index === 1 ? '\n' : ''}${parts[index - 1]}`;
    const after = `${parts[index + 1]}${index === parts.length - 2 ? '\n' : ''}`;
    return /\n\s*$/.test(before) && /^\s*\n/.test(after) ? keep(part) : part;
  });
}

function count(steps: readonly Step[], kind: 'text' | 'space', pattern: RegExp): number {
  return steps.filter((step) => step.kind === kind && pattern.test(step.text)).length;
}

/** Whether more of the line breaks after tags were trimmed than printed. `steps` are all there are. */
export function wantsTrimming(steps: readonly Step[]): boolean {
  const afterTags = steps.filter(
    (_, index) => steps[index - 1]?.kind !== 'text' && steps[index - 1]?.kind !== 'print',
  );
  // Where no indentation follows, a tag can trim the line break itself.
  const beforeIndented = steps.filter(
    (_, index) => count(steps.slice(index + 1, index + 2), 'text', /^\s/) > 0,
  );
  return count(beforeIndented, 'space', /^[ \t]*\r?\n$/) > count(afterTags, 'text', /^\r?\n/);
}

/** The same for the indentation before them. */
export function wantsUnindenting(steps: readonly Step[]): boolean {
  const beforeTags = steps.filter(
    (_, index) => steps[index + 1]?.kind !== 'print' && steps[index + 1]?.kind !== 'space',
  );
  const afterLines = beforeTags.filter((step) => step.kind === 'space');
  return count(afterLines, 'space', /[ \t]$/) > 4 * count(beforeTags, 'text', /\n[ \t]+$/);
}
