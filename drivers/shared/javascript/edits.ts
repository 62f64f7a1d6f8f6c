import { contains, type Span } from './tree.js';

/** Every name that the edits add starts with this. */
export const OURS = '__$';

/** What happens at one position, in this order. */
const [CLOSE, OPEN, REPLACE] = [0, 1, 2];

interface Edit extends Span {
  readonly text: string;
  readonly step: number;
  /** Orders the brackets that meet at one position. */
  readonly size: number;
  readonly turn: number;
}

function inOrder(a: Edit, b: Edit): number {
  const innerFirst = a.size - b.size || a.turn - b.turn;
  return a.start - b.start || a.step - b.step || (a.step === CLOSE ? innerFirst : -innerFirst);
}

/** The span that an edit replaces, or of which it is one bracket. */
function spanOf({ start, step, size }: Edit): Span {
  return step === CLOSE ? { start: start - size, end: start } : { start, end: start + size };
}

function isWithin(edit: Edit, outer: Span): boolean {
  return contains(outer, spanOf(edit)) && edit.size < outer.end - outer.start;
}

/** Changes to some code, each by the positions that it had to begin with. */
export class Edits {
  private readonly edits: Edit[] = [];
  private final: Edit[] | undefined;
  private readonly defined = new Map<string, { name: string; code: string; meaning: string }>();

  constructor(private readonly code: string) {}

  /** Of two pairs around the same span, the later one is outside. */
  wrap({ start, end }: Span, before: string, after: string): void {
    const [size, turn] = [end - start, this.edits.length];
    this.edits.push(
      { start, end: start, text: before, step: OPEN, size, turn },
      { start: end, end, text: after, step: CLOSE, size, turn },
    );
  }

  /** Drops whatever other edits lie inside the span, and an earlier replacement of the same. */
  replace({ start, end }: Span, text: string): void {
    this.edits.push({
      start,
      end,
      text,
      step: REPLACE,
      size: end - start,
      turn: this.edits.length,
    });
  }

  /**
   * Names a small function, to be declared once above the code. Being its own, it is tuned by the
   * JavaScript engine to what it meets. `meaning` is the template's text that a call stands for.
   */
  define(kind: string, code: string, meaning: string): string {
    const key = `${code}\n${meaning}`;
    const name = this.defined.get(key)?.name ?? `${OURS}${kind}${this.defined.size}`;
    this.defined.set(key, { name, code, meaning });
    return name;
  }

  get declarations(): string {
    return Array.from(this.defined.values(), ({ name, code }) => `const ${name} = ${code};\n`).join(
      '',
    );
  }

  /** The template's own text for each defined name. See `inOwnWords`. */
  get meanings(): Map<string, string> {
    return new Map(Array.from(this.defined.values(), ({ name, meaning }) => [name, meaning]));
  }

  /** The code with its edits, or the part of it that is inside a span. Call it after the last edit. */
  apply(span?: Span): string {
    const { start: first, end: last } = span ?? { start: 0, end: this.code.length };
    const isInside = (edit: Edit): boolean => !span || isWithin(edit, span);
    this.final ??= this.surviving();
    let edited = '';
    let copied = first;
    for (const { start, end, text } of this.final.filter(isInside)) {
      const before = this.code.slice(copied, start);
      // As in `return[a].b`, where a new name would run into the word before it.
      const runsOn = /^[\w$]/.test(text) && /\w/.test(before.at(-1) ?? '');
      edited += `${before}${runsOn ? ' ' : ''}${text}`;
      copied = end;
    }
    return edited + this.code.slice(copied, last);
  }

  /** In order, without those that are inside a replacement. */
  private surviving(): Edit[] {
    const sorted = this.edits.sort(inOrder);
    const replaced = new Map<number, Edit>();
    let reached = 0;
    for (const edit of sorted) {
      if (edit.step !== REPLACE || edit.start < reached) continue;
      reached = edit.end;
      for (let at = edit.start; at < edit.end; at++) replaced.set(at, edit);
    }
    return sorted.filter((edit) => {
      const outer = replaced.get(spanOf(edit).start);
      return !outer || (edit.step === REPLACE ? edit === outer : !isWithin(edit, outer));
    });
  }
}

/** JavaScript quotes code in messages such as "a.b is not a function". This undoes our edits there. */
export function inOwnWords(message: string, meanings: ReadonlyMap<string, string>): string {
  return message
    .replace(/(?<=__\$[a-z]+\d+ is not )a function or its return value is not /, '')
    .replace(/(__\$[a-z]+\d+)(\(\.\.\.\))?/g, (call, name) => meanings.get(name) ?? call);
}
