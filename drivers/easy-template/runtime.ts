import { paramNamed } from '../../src/compiler/flat/params.js';
import type { RescanGuard } from '../../src/compiler/flat/rescan-guard.js';
import { matchAt } from '../../src/compiler/match-at.js';
import { type Params, SafeHtml } from '../../src/core/driver-kit.js';
import { printEscaped } from '../../src/perl/printers.js';
import { toText } from '../../src/perl/values.js';

export interface Span {
  readonly start: number;
  readonly end: number;
  readonly label: string;
}

/** The next stretch from `opener` to the nearest `]]` on the same line. */
export function findLabel(text: string, from: number, opener = '[['): Span | undefined {
  for (let start = text.indexOf(opener, from); start !== -1; ) {
    const close = text.indexOf(']]', start + opener.length);
    if (close === -1) break;
    const label = text.slice(start + opener.length, close);
    const lineBreak = label.lastIndexOf('\n');
    if (lineBreak === -1) return { start, end: close + 2, label };
    start = text.indexOf(opener, start + opener.length + lineBreak);
  }
  return undefined;
}

interface LabelInput {
  readonly text: string;
  offset: number;
}

const LABEL_END = /\]\]|\n/g;

/** Replaces labels in text that comes piece by piece, so a label may lie across the pieces. */
export class LabelScanner {
  /** The text being read, and above it the values that were put in. */
  private readonly inputs: LabelInput[] = [];
  /** What has been read since a `[[` that is still open. */
  private label: string | undefined;
  /** The last bracket of the text before, which may be the first half of a pair. */
  private bracket = '';

  /** With a guard, values are scanned again. Without one they are data, and are escaped. */
  constructor(
    private readonly params: Params,
    private readonly guard?: RescanGuard,
  ) {}

  /** Gives as much output as is certain so far. */
  feed(text: string): string {
    let out = '';
    this.inputs.push({ text, offset: 0 });
    for (let input = this.inputs.at(-1); input; input = this.inputs.at(-1)) {
      if (input.offset === input.text.length) this.inputs.pop();
      else if (this.bracket) out += this.readPair(input);
      else out += this.label === undefined ? this.readText(input) : this.readLabel(input);
    }
    return out;
  }

  /** Gives up on a label that is still open, and gives its text. */
  end(): string {
    const rest = (this.label === undefined ? '' : `[[${this.label}`) + this.bracket;
    this.label = undefined;
    this.bracket = '';
    return rest;
  }

  private readPair(input: LabelInput): string {
    const { bracket, label } = this;
    this.bracket = '';
    if (input.text[input.offset] !== bracket) {
      if (label === undefined) return bracket;
      this.label = label + bracket;
      return '';
    }
    input.offset++;
    if (label !== undefined) return this.replace(label);
    this.label = '';
    return '';
  }

  private readText(input: LabelInput): string {
    const { text, offset } = input;
    const span = findLabel(text, offset);
    if (span) {
      input.offset = span.end;
      return text.slice(offset, span.start) + this.replace(span.label);
    }
    const start = text.indexOf('[[', Math.max(offset, text.lastIndexOf('\n')));
    if (start === -1) return this.readRest(input, '[');
    input.offset = start + 2;
    this.label = '';
    return text.slice(offset, start);
  }

  private readLabel(input: LabelInput): string {
    const match = matchAt(LABEL_END, input.text, input.offset);
    if (!match) {
      this.label += this.readRest(input, ']');
      return '';
    }
    const label = this.label + input.text.slice(input.offset, match.index);
    input.offset = LABEL_END.lastIndex;
    if (match[0] === ']]') return this.replace(label);
    this.label = undefined;
    return `[[${label}\n`;
  }

  private readRest(input: LabelInput, bracket: string): string {
    const rest = input.text.slice(input.offset);
    input.offset = input.text.length;
    if (!rest.endsWith(bracket)) return rest;
    this.bracket = bracket;
    return rest.slice(0, -1);
  }

  private replace(label: string): string {
    this.label = undefined;
    const value = paramNamed(this.params, label);
    if (!this.guard || value instanceof SafeHtml) return printEscaped(value);
    const text = toText(value);
    this.guard(text, this.inputs.length - 1);
    this.inputs.push({ text, offset: 0 });
    return '';
  }
}
