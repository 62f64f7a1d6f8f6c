import { assertSettled, limitError, type Params, SafeHtml } from '../../../src/core/driver-kit.js';
import { printEscaped } from '../../../src/perl/printers.js';
import { toNumber, toText } from '../../../src/perl/values.js';
import { itemAt, scalar } from './calc-operators.js';
import { localNumber } from './conversions.js';
import { OPERATORS, STYLED_OPERATORS } from './operators.js';
import type { Pages, Paragraph } from './pages.js';

const LONGEST_QUOTE = 40;
/** About the memory that an item of a list takes, in characters. */
const ITEM_SIZE = 16;

/** These only put a value into a text, which can wait for an async component. */
const PASS_EMBEDS_ON = ['.', ',', 'join'];

function sizeOf(value: unknown): number {
  if (Array.isArray(value)) return value.reduce((sum, item) => sum + ITEM_SIZE + sizeOf(item), 0);
  if (value instanceof SafeHtml) return value.html.length;
  return typeof value === 'string' ? value.length : 0;
}

function describeFailure(operator: string, operands: readonly unknown[]): string {
  const values = [...operands];
  const name = operator === 'compare' ? values.splice(1, 1)[0] : operator.replace('unary ', '');
  const quoted = values.map((value) => `"${toText(value).slice(0, LONGEST_QUOTE)}"`);
  return `The operation "${name}" cannot work on ${quoted.join(' and ')}`;
}

/** One writing of one paragraph: the `state` of the generated code. */
export class Generation {
  constructor(
    private readonly pages: Pages,
    private readonly paragraph: Paragraph,
    private readonly params: Params,
    private readonly escapes: boolean,
  ) {}

  find(name: string, tag?: string): unknown {
    const { pages } = this;
    const paragraph = tag === undefined ? this.paragraph : pages.paragraphs.get(tag);
    if (!paragraph) return undefined;
    if (name === 'ParaOnPage' || name === 'ParaTotal') return paragraph.counters[name];
    if (name === 'PageNo') return pages.pageNo;
    if (name === 'PageLineNo') return pages.linesUsed + 1;
    return pages.variables.get(name, this.params) ?? undefined;
  }

  /** As `find`, but a variable without a value is reported. */
  read(offset: number, name: string, tag?: string): unknown {
    const value = this.find(name, tag);
    if (value !== undefined) return value;
    const written = tag === undefined ? name : `${tag}.${name}`;
    this.report(`The variable "${written}" has no value`, offset);
    return undefined;
  }

  assign(names: readonly string[], value: unknown): unknown {
    for (const [index, name] of names.entries()) {
      this.set(name, names.length === 1 ? scalar(value) : itemAt(value, index));
    }
    return value;
  }

  operate(offset: number, operator: string, operands: readonly unknown[]): unknown {
    const { limits, options } = this.pages;
    const values = operands.some(Array.isArray) ? operands.flat() : operands;
    if (!PASS_EMBEDS_ON.includes(operator)) {
      for (const value of values) assertSettled(value, `The operation "${operator}"`);
    }
    // Measured before the work, which could otherwise double a text until the memory is full.
    const separators = operator === 'join' ? sizeOf(values[0]) * (values.flat().length - 2) : 0;
    if (sizeOf(values) + separators > limits.outputSize) throw limitError('outputSize', limits);
    const apply = OPERATORS[operator] as (...args: unknown[]) => unknown;
    const style = { locale: options.Locale, html: this.escapes };
    const result = operator in STYLED_OPERATORS ? apply(...operands, style) : apply(...operands);
    // An operand without a value has been reported where it lost it.
    if (result === undefined && !values.includes(undefined)) {
      this.report(describeFailure(operator, operands), offset);
    }
    return result;
  }

  print(value: unknown): string | undefined {
    if (value === undefined) return undefined;
    const local = localNumber(value, { locale: this.pages.options.Locale });
    return this.escapes ? printEscaped(local) : toText(local);
  }

  endLine(): string {
    this.pages.linesUsed++;
    return this.pages.lineTerminator;
  }

  private report(reason: string, offset: number): void {
    this.pages.report(reason, { source: this.paragraph.tree.source, offset });
  }

  private set(name: string, value: unknown): void {
    const { pages, paragraph } = this;
    if (name === 'ParaOnPage' || name === 'ParaTotal') paragraph.counters[name] = toNumber(value);
    else if (name === 'PageNo') pages.pageNo = toNumber(value);
    else if (name === 'PageLineNo') pages.linesUsed = Math.trunc(toNumber(value)) - 1 || 0;
    else pages.variables.set(name, value);
  }
}
