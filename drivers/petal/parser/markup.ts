import { matchAt } from '../../../src/compiler/match-at.js';
import { type Limits, limitError } from '../../../src/core/driver-kit.js';
import type { PreparedText } from './text.js';

/** A part of the prepared text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Text and comments may hold instructions. CDATA and declarations are `verbatim`. */
interface Leaf extends Span {
  readonly type: 'text' | 'comment' | 'verbatim';
}

export interface Element {
  readonly type: 'element';
  readonly name: string;
  readonly start: number;
  /** Where the value of each attribute is. */
  readonly attributes: Map<string, Span>;
  readonly children: Markup[];
}

export type Markup = Leaf | Element;

export interface Document {
  /** The prologue is the text before this index. */
  readonly prologueEnd: number;
  readonly children: readonly Markup[];
}

const NAME = '[A-Za-z_:\\x80-\\uFFFF][\\w:.\\x80-\\uFFFF-]*';
const SPACE = '[ \\t\\r\\n]';
const START_TAG = new RegExp(`<(${NAME})`, 'y');
const ATTRIBUTE = new RegExp(`${SPACE}+(${NAME})(?:${SPACE}*(=)${SPACE}*(["'])?)?`, 'y');
const TAG_END = new RegExp(`${SPACE}*(/?)>`, 'y');
const END_TAG = new RegExp(`</(${NAME})${SPACE}*>`, 'y');
const VALUE_END = { '"': /["<]/g, "'": /['<]/g };

/** Petal's markup is not quite XML: an instruction may stand anywhere, and `&` may stand alone. */
class MarkupReader {
  private readonly text: string;
  private readonly top: Markup[] = [];
  private readonly open: Element[] = [];
  private index = 0;

  constructor(
    private readonly prepared: PreparedText,
    private readonly limits: Limits,
  ) {
    this.text = prepared.text;
  }

  read(): Document {
    const prologueEnd = this.findFirstTag();
    this.index = prologueEnd;
    const trimmed = this.text.trimEnd();
    const endsInTag = trimmed.endsWith('>') && !trimmed.endsWith('?>');
    const end = endsInTag ? trimmed.length : this.text.length;
    while (this.index < end) this.readNext(end);
    const unclosed = this.open.at(-1);
    if (unclosed) throw this.prepared.error(`<${unclosed.name}> is never closed`, unclosed.start);
    return { prologueEnd, children: this.top };
  }

  private findFirstTag(): number {
    const { text } = this;
    let index = text.indexOf('<');
    while (index !== -1 && (text[index + 1] === '?' || text[index + 1] === '!')) {
      index = text.indexOf('<', this.endOfSection(index) ?? index + 1);
    }
    return Math.max(index, 0);
  }

  /** The end of the instruction, comment or CDATA section that starts here, if one does. */
  private endOfSection(start: number): number | undefined {
    if (this.text.startsWith('<?', start)) return this.after('<?', '?>', start);
    if (this.text.startsWith('<!--', start)) return this.after('<!--', '-->', start);
    if (this.text.startsWith('<![CDATA[', start)) return this.after('<![CDATA[', ']]>', start);
    return undefined;
  }

  private after(opening: string, closing: string, start: number): number {
    const index = this.text.indexOf(closing, start + opening.length);
    if (index === -1) throw this.prepared.error(`"${opening}" has no "${closing}"`, start);
    return index + closing.length;
  }

  private readNext(end: number): void {
    const { text, index } = this;
    if (text[index] !== '<') {
      const next = text.indexOf('<', index);
      this.addLeaf('text', next === -1 ? end : next);
    } else if (text[index + 1] === '?') {
      this.addLeaf('text', this.after('<?', '?>', index));
    } else if (text.startsWith('<!--', index)) {
      this.readComment();
    } else if (text[index + 1] === '!') {
      this.addLeaf('verbatim', this.endOfSection(index) ?? this.after('<!', '>', index));
    } else if (text[index + 1] === '/') {
      this.readEndTag();
    } else {
      this.readStartTag();
    }
  }

  private add(node: Markup): void {
    (this.open.at(-1)?.children ?? this.top).push(node);
  }

  private addLeaf(type: Leaf['type'], end: number): void {
    this.add({ type, start: this.index, end });
    this.index = end;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const match = matchAt(pattern, this.text, this.index);
    if (match) this.index = pattern.lastIndex;
    return match;
  }

  private readComment(): void {
    const end = this.after('<!--', '-->', this.index);
    const hyphens = this.text.indexOf('--', this.index + 4);
    if (hyphens < end - 3) throw this.prepared.error('A comment cannot hold "--"', hyphens);
    this.addLeaf('comment', end);
  }

  private readEndTag(): void {
    const start = this.index;
    const name = this.take(END_TAG)?.[1];
    if (name === undefined) throw this.prepared.error('This end tag is malformed', start);
    const element = this.open.pop();
    if (element?.name === name) return;
    if (element && this.open.some((outer) => outer.name === name)) {
      throw this.prepared.error(`<${element.name}> is never closed`, element.start);
    }
    const expected = element ? `: expected </${element.name}>` : '';
    throw this.prepared.error(`</${name}> has no start tag${expected}`, start);
  }

  private readStartTag(): void {
    const start = this.index;
    const name = this.take(START_TAG)?.[1];
    if (name === undefined) throw this.prepared.error('A stray "<": write it as &lt;', start);
    const attributes = new Map<string, Span>();
    for (let match = this.take(ATTRIBUTE); match; match = this.take(ATTRIBUTE)) {
      const [, key = '', equals, quote] = match;
      if (quote !== '"' && quote !== "'") {
        const fault = equals ? 'needs quotes around its value' : 'needs a value';
        throw this.prepared.error(`The attribute "${key}" ${fault}`, this.index);
      }
      attributes.set(key, this.readValue(key, quote));
    }
    const ending = this.take(TAG_END);
    if (!ending)
      throw this.prepared.error(`Expected an attribute or the end of <${name}>`, this.index);
    const element: Element = { type: 'element', name, start, attributes, children: [] };
    this.add(element);
    if (ending[1]) return;
    if (this.open.push(element) > this.limits.nesting) {
      throw limitError('nesting', this.limits, this.prepared.at(start));
    }
  }

  private readValue(key: string, quote: '"' | "'"): Span {
    const start = this.index;
    for (let stop = this.take(VALUE_END[quote]); stop; stop = this.take(VALUE_END[quote])) {
      if (stop[0] === quote) return { start, end: stop.index };
      if (this.text[this.index] !== '?') break;
      this.index = this.after('<?', '?>', stop.index);
    }
    throw this.prepared.error(`The value of "${key}" is never closed, or holds a "<"`, start);
  }
}

export function readMarkup(prepared: PreparedText, limits: Limits): Document {
  return new MarkupReader(prepared, limits).read();
}
