import { mergeParts, type Part } from '../../../src/compiler/flat/call-text.js';
import type { RescanGuard } from '../../../src/compiler/flat/rescan-guard.js';

export interface Delimiters {
  readonly Ldelim: string;
  readonly Rdelim: string;
}

interface ScanActions<Piece> {
  /** Takes finished output. */
  write(part: Part<Piece>): void;
  /** Gives what replaces a tag: text to scan again, or a piece that is carried along unread. */
  fill(content: Part<Piece>[]): Part<Piece>;
  readonly guard?: RescanGuard;
}

interface ScanInput {
  readonly text: string;
  offset: number;
}

/** Text is read and held in short stretches, so that no step copies more than one of them. */
const STRETCH = 128;

export function firstUnescaped(text: string, delimiter: string, from: number): number {
  let index = text.indexOf(delimiter, from);
  while (index > 0 && text[index - 1] === '\\') index = text.indexOf(delimiter, index + 1);
  return index;
}

function lastUnescaped(text: string, delimiter: string): number {
  let index = text.lastIndexOf(delimiter);
  while (index > 0 && text[index - 1] === '\\') index = text.lastIndexOf(delimiter, index - 1);
  return index;
}

function withoutEscapes(text: string, { Ldelim, Rdelim }: Delimiters): string {
  const pieces: string[] = [];
  let from = 0;
  for (let index = text.indexOf('\\'); index !== -1; index = text.indexOf('\\', index + 1)) {
    if (!text.startsWith(Ldelim, index + 1) && !text.startsWith(Rdelim, index + 1)) continue;
    pieces.push(text.slice(from, index));
    from = index + 1;
  }
  return pieces.join('') + text.slice(from);
}

/** Text::FillIn's loop, in linear time: it replaces the innermost tag in the remaining text. */
export class TagScanner<Piece extends object> {
  private readonly template: ScanInput;
  /** The template, and above it the values that were put in. */
  private readonly inputs: ScanInput[];
  /** What has been read and not yet written. */
  private readonly held: Part<Piece>[] = [];
  /** Whether `held` starts with a left delimiter. */
  isOpen = false;

  constructor(
    text: string,
    private readonly delimiters: Delimiters,
    private readonly actions: ScanActions<Piece>,
  ) {
    this.template = { text, offset: 0 };
    this.inputs = [this.template];
  }

  /** How far the template has been read. During `fill`, to the end of its latest tag. */
  get offset(): number {
    return this.template.offset;
  }

  /** During `fill`, whether the tag ends inside a value. */
  get isInValue(): boolean {
    return this.inputs.length > 1;
  }

  run(): void {
    for (let input = this.inputs.at(-1); input; input = this.inputs.at(-1)) {
      if (input.offset === input.text.length) this.inputs.pop();
      else this.read(input);
    }
    this.release();
  }

  private read(input: ScanInput): void {
    const { Ldelim, Rdelim } = this.delimiters;
    // A delimiter, or its backslash, may lie across the join.
    const before = this.takeBack(Ldelim.length + Rdelim.length);
    const stretch = input.text.slice(input.offset, input.offset + STRETCH);
    input.offset += stretch.length;
    let text = before + stretch;
    let from = before.length - Rdelim.length + 1;
    if (!this.isOpen) {
      const left = firstUnescaped(text, Ldelim, before.length - Ldelim.length + 1);
      this.hold(left === -1 ? text : text.slice(0, left));
      if (left === -1) return;
      this.release();
      this.isOpen = true;
      text = text.slice(left);
      from = 0;
    }
    if (this.held.length === 0) from = Math.max(from, Ldelim.length);
    const right = firstUnescaped(text, Rdelim, from);
    if (right === -1) {
      this.hold(text);
      return;
    }
    input.offset -= text.length - right - Rdelim.length;
    this.replace(this.takeTag(text.slice(0, right)));
  }

  /** Takes all from the last left delimiter on out of `held` and `end`, which follows it. */
  private takeTag(end: string): Part<Piece>[] {
    const { Ldelim } = this.delimiters;
    const backwards: Part<Piece>[] = [];
    for (let text = end; ; ) {
      const left = lastUnescaped(text, Ldelim);
      const previous = this.held.at(-1);
      if (previous === undefined || left > 0 || (left === 0 && typeof previous !== 'string')) {
        this.hold(text.slice(0, left));
        backwards.push(text.slice(left + Ldelim.length));
        return mergeParts(backwards.reverse());
      }
      this.held.pop();
      if (typeof previous === 'string') {
        backwards.push(text.slice(Ldelim.length));
        text = previous + text.slice(0, Ldelim.length);
      } else {
        backwards.push(text, previous);
        text = '';
      }
    }
  }

  private replace(content: Part<Piece>[]): void {
    // In `[[[$a]]` the tag takes half of the first left delimiter with it.
    const { length } = this.delimiters.Ldelim;
    const rest = this.takeBack(length);
    this.isOpen = this.held.length > 0 || rest.length === length;
    this.hold(rest);
    const value = this.actions.fill(content);
    if (typeof value === 'string') {
      this.actions.guard?.(value, this.inputs.length - 1);
      this.inputs.push({ text: value, offset: 0 });
    } else {
      this.held.push(value);
      if (!this.isOpen) this.release();
    }
  }

  private hold(text: string): void {
    if (text !== '') this.held.push(text);
  }

  /** Takes up to `length` characters off the end of `held`. It stops at a piece. */
  private takeBack(length: number): string {
    let text = '';
    while (text.length < length) {
      const last = this.held.at(-1);
      if (typeof last !== 'string') break;
      const cut = Math.max(0, last.length - (length - text.length));
      this.held.pop();
      this.hold(last.slice(0, cut));
      text = last.slice(cut) + text;
    }
    return text;
  }

  /** Text after a left delimiter that is never closed keeps its backslashes. */
  private release(): void {
    for (const part of mergeParts(this.held.splice(0))) {
      const isPlain = typeof part === 'string' && !this.isOpen;
      this.actions.write(isPlain ? withoutEscapes(part, this.delimiters) : part);
    }
  }
}
