// What JavaScript's patterns lack, made of extra groups: `\K`, `(?>...)`, `a++` and `(?|...)`.

/** Where Perl's groups are among JavaScript's, which count the extra ones too. */
interface Layout {
  /** For each of Perl's groups. It has several places if the branches of `(?|...)` share it. */
  readonly captures: number[][];
  /** The empty groups that stand for `\K`. */
  readonly keeps: number[];
}

/** Gives its matches as Perl sees them. `matchAll` copies it through the constructor. */
class RegroupedRegExp extends RegExp {
  private readonly layout: Layout | undefined;

  constructor(pattern: string | RegroupedRegExp, flags: string, layout?: Layout) {
    super(pattern, flags);
    this.layout = typeof pattern === 'string' ? layout : pattern.layout;
  }

  override exec(text: string): RegExpExecArray | null {
    const match = super.exec(text);
    if (!match || !this.layout) return match;
    const { captures, keeps } = this.layout;
    const start = Math.max(match.index, ...keeps.map((place) => match.indices?.[place]?.[0] ?? 0));
    const groups = captures.map((places) =>
      places.map((place) => match[place]).find((group) => group !== undefined),
    );
    const kept = match[0].slice(start - match.index);
    // `matchAll` steps over a character after an empty match, but this one has moved on already.
    if (this.global && kept === '' && match[0] !== '') this.lastIndex--;
    match.splice(0, match.length, kept, ...(groups as string[]));
    match.index = start;
    return match;
  }
}

interface OpenGroup {
  readonly opening: string;
  /** Where it starts in the output. */
  readonly start: number;
  readonly capturesBefore: number;
  mostCaptures: number;
}

const CAPTURE = /^\((?:\?<\w+>)?$/;
const POSSESSIVE = /^[*+?{].*\+$/;
const NUMBERED_REFERENCE = /^\\k<(-?\d+)>$/;

/** An extra group may go in before any other, so the groups are only numbered at the end. */
type Part = string | { opening: string; capture: number | 'keep' | 'atomic' } | { to: number };

function opensGroup(piece: string): boolean {
  return piece.startsWith('(') && !piece.endsWith(')');
}

function makeAtomic(parts: Part[], start: number): void {
  const name = `$${parts.length}`;
  parts.splice(start, 0, '(?:(?=', { opening: `(?<${name}>`, capture: 'atomic' });
  parts.push(`))\\k<${name}>)`);
}

function partsOf(pieces: readonly string[]): Part[] {
  const parts: Part[] = [];
  const open: OpenGroup[] = [];
  let captures = 0;
  let atomStart = 0;
  for (const piece of pieces) {
    const group = open.at(-1);
    const reference = Number(NUMBERED_REFERENCE.exec(piece)?.[1]);
    if (POSSESSIVE.test(piece)) {
      parts.push(piece.slice(0, -1));
      makeAtomic(parts, atomStart);
      continue;
    }
    atomStart = parts.length;
    if (opensGroup(piece)) {
      open.push({ opening: piece, start: parts.length, capturesBefore: captures, mostCaptures: 0 });
      if (CAPTURE.test(piece)) parts.push({ opening: piece, capture: captures++ });
      else parts.push(piece === '(?>' || piece === '(?|' ? '(?:' : piece);
    } else if (piece === '\\K') parts.push({ opening: '()', capture: 'keep' });
    else if (reference) parts.push({ to: reference < 0 ? captures + reference : reference - 1 });
    else parts.push(piece);
    if (piece === '|' && group?.opening === '(?|') {
      group.mostCaptures = Math.max(group.mostCaptures, captures);
      captures = group.capturesBefore;
    } else if (piece === ')' && group) {
      open.pop();
      captures = Math.max(group.mostCaptures, captures);
      atomStart = group.start;
      if (group.opening === '(?>') makeAtomic(parts, atomStart);
    }
  }
  return parts;
}

/** Each piece is one atom, bracket, bar or quantifier. A back reference is always `\k<...>`. */
export function regexFromPieces(pieces: readonly string[], flags: string): RegExp {
  const isSticky = pieces[0] === '\\G';
  if (pieces.includes('\\G', 1) || (isSticky && hasTopLevelBar(pieces))) {
    throw new SyntaxError('\\G is supported only at the start of a pattern with one branch');
  }
  const parts = partsOf(pieces.slice(isSticky ? 1 : 0));
  const groups = parts.filter((part) => typeof part !== 'string' && 'capture' in part);
  const layout: Layout = { captures: [], keeps: [] };
  for (const [index, { capture }] of groups.entries()) {
    if (capture === 'keep') layout.keeps.push(index + 1);
    else if (capture !== 'atomic') {
      layout.captures[capture] = [...(layout.captures[capture] ?? []), index + 1];
    }
  }
  const source = parts.map((part) => sourceOf(part, layout)).join('');
  const allFlags = flags + (isSticky ? 'y' : '');
  return groups.length === layout.captures.length
    ? new RegExp(source, allFlags)
    : new RegroupedRegExp(source, `${allFlags}d`, layout);
}

function hasTopLevelBar(pieces: readonly string[]): boolean {
  let depth = 0;
  return pieces.some((piece) => {
    if (piece === ')') depth--;
    else if (opensGroup(piece)) depth++;
    return piece === '|' && depth === 0;
  });
}

function sourceOf(part: Part, { captures }: Layout): string {
  if (typeof part === 'string') return part;
  if ('opening' in part) return part.opening;
  const places = captures[part.to];
  if (!places) throw new SyntaxError('Reference to a group that does not exist');
  return `(?:${places.map((place) => `\\${place}`).join('')})`;
}
