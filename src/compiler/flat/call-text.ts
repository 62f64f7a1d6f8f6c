/** Text of a template, or something that was filled into it and is not read as syntax. */
export type Part<Piece> = string | Piece;

export interface CallText<Piece> {
  readonly name: Part<Piece>[];
  readonly args: Part<Piece>[][];
}

/** The same parts, with neighbouring texts joined and empty ones left out. */
export function mergeParts<Piece>(parts: readonly Part<Piece>[]): Part<Piece>[] {
  const merged: Part<Piece>[] = [];
  for (const part of parts) {
    const last = merged.at(-1);
    if (typeof part === 'string' && typeof last === 'string') {
      merged[merged.length - 1] = last + part;
    } else if (part !== '') {
      merged.push(part);
    }
  }
  return merged;
}

/** Merged parts, without the white space that their text has at either end. */
export function trimParts<Piece>(parts: readonly Part<Piece>[]): Part<Piece>[] {
  const trimmed = parts.map((part, index) => {
    if (typeof part !== 'string') return part;
    const text = index === 0 ? part.trimStart() : part;
    return index === parts.length - 1 ? text.trimEnd() : text;
  });
  return mergeParts(trimmed);
}

/** The text of merged parts, if nothing was filled into them. */
export function fixedText<Piece>(parts: readonly Part<Piece>[]): string | undefined {
  const [first = ''] = parts;
  return parts.length <= 1 && typeof first === 'string' ? first : undefined;
}

function splitAtCommas<Piece>(parts: readonly Part<Piece>[]): Part<Piece>[][] {
  const args: Part<Piece>[][] = [[]];
  for (const part of parts) {
    const pieces = typeof part === 'string' ? part.split(',') : [part];
    for (const [index, piece] of pieces.entries()) {
      if (index > 0) args.push([]);
      if (piece !== '') args.at(-1)?.push(piece);
    }
  }
  while (args.at(-1)?.length === 0) args.pop();
  return args;
}

/** Reads merged parts as `name(a,b)`: split at every comma, untrimmed, less empty last pieces. */
export function splitCall<Piece>(parts: readonly Part<Piece>[]): CallText<Piece> | undefined {
  const last = parts.at(-1);
  if (typeof last !== 'string' || !last.endsWith(')')) return undefined;
  const inner = [...parts.slice(0, -1), last.slice(0, -1)];
  const index = inner.findIndex((part) => typeof part === 'string' && part.includes('('));
  const head = inner[index];
  if (typeof head !== 'string') return undefined;
  const opening = head.indexOf('(');
  const name = trimParts([...inner.slice(0, index), head.slice(0, opening)]);
  const args = splitAtCommas([head.slice(opening + 1), ...inner.slice(index + 1)]);
  return name.length > 0 ? { name, args } : undefined;
}
