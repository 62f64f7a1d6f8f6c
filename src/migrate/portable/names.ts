const JAVASCRIPT_WORDS = `arguments await break case catch class const continue debugger default
  delete do else enum eval export extends false finally for function if implements import in
  instanceof interface let new null package private protected public return static super switch
  this throw true try typeof undefined var void while with yield NaN Infinity`.split(/\s+/);

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}

/** Gives out names that are identifiers in every target, and that nothing else has. */
export class Names {
  private readonly taken: Set<string>;

  constructor(taken: Iterable<string>) {
    this.taken = new Set([...JAVASCRIPT_WORDS, ...taken]);
  }

  /** The hint, or else the first of `alternatives`, or else the hint with a number. */
  take(hint: string, ...alternatives: string[]): string {
    const base = hint.replace(/\W+/g, '_').replace(/^[\d_]+/, '') || 'value';
    const isFree = (name: string): boolean => !this.taken.has(name) && !(name in Object.prototype);
    let name = [base, ...alternatives.filter(isIdentifier)].find(isFree);
    for (let number = 2; name === undefined; number++) {
      if (isFree(`${base}${number}`)) name = `${base}${number}`;
    }
    this.taken.add(name);
    return name;
  }

  reserve(name: string): void {
    this.taken.add(name);
  }

  release(name: string): void {
    this.taken.delete(name);
  }
}

export function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
