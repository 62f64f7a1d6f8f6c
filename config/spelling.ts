/** A key without its letter case and word separators. */
export function foldKey(key: string): string {
  return key.replace(/[-_]/g, '').toLowerCase();
}

export function camelCase(key: string): string {
  return key.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** Edits from one word to the other. Swapping two neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const rows: number[][] = [];
  const cell = (i: number, j: number): number => rows[i]?.[j] ?? Number.POSITIVE_INFINITY;
  for (let i = 0; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const replaced = cell(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const best = Math.min(cell(i - 1, j) + 1, cell(i, j - 1) + 1, replaced);
      row.push(i === 0 ? j : Math.min(best, swapped ? cell(i - 2, j - 2) + 1 : best));
    }
  }
  return cell(a.length, b.length);
}

/** The known word that `word` is most likely a slip for, if any is close. */
export function likelySpelling(word: string, known: Iterable<string>): string | undefined {
  const folded = foldKey(word);
  let allowed = folded.length < 8 ? 1 : 2;
  let best: string | undefined;
  for (const candidate of known) {
    const other = foldKey(candidate);
    if (Math.abs(other.length - folded.length) > allowed) continue;
    const distance = editDistance(folded, other);
    if (distance > allowed) continue;
    best = candidate;
    allowed = distance - 1;
  }
  return best;
}

/** A sentence to append to an error, or nothing. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const spelling = likelySpelling(word, known);
  return spelling ? ` Did you mean "${spelling}"?` : '';
}
