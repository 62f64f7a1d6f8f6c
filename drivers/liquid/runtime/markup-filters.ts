import type { Engine, FilterCall, FilterHandler } from '../engine.js';
import { decode, encode, escapeOnce, type Markup, type Markups } from './markup.js';

// Each filter runs on plain text. These find out which parts of its result are HTML.

export interface FilterRun {
  readonly stock: FilterHandler;
  readonly call: FilterCall;
  /** The input and the arguments, with their markup. */
  readonly values: unknown[];
}

export class MarkupFilters {
  constructor(
    private readonly engine: Engine,
    private readonly markups: Markups,
  ) {}

  /** `escape` and its like escape what has been escaped no further. */
  escaped(input: unknown): Markup {
    const { markups } = this;
    const markup = markups.of(input);
    return markup?.isSafe ? markup : markups.fromHtml(escapeOnce(markups.html(input)));
  }

  /**
   * For a filter that makes text of text: runs it again, with stand-ins for the characters that
   * are to be escaped. If that spells the same result, it shows where they have gone.
   */
  madeText(result: unknown, { stock, call, values }: FilterRun, searches: boolean): unknown {
    const { markups, engine } = this;
    const texts = [result].flat();
    if (!texts.every((text) => typeof text === 'string')) return result;
    // What the template's author put in quotes is HTML, as the text around the tag is.
    const isQuoted = (index: number): boolean =>
      index > 0 && engine.TypeGuards.isQuotedToken(call.token?.args[index - 1]);
    const operands = values.map((value, index) => (isQuoted(index) ? value : this.coded(value)));
    const attempts = [operands];
    // What is looked for may as well be in the part that is still to be escaped.
    if (searches && values.length > 1) {
      attempts.push(operands.with(1, this.coded(markups.plain(values[1]))));
    }
    const coded = attempts
      .map((attempt) => [Reflect.apply(stock, call, attempt)].flat() as string[])
      .find((one) => one.length === texts.length && one.every((c, at) => decode(c) === texts[at]));
    const found = values.flat().flatMap((value) => markups.of(value) ?? []);
    const isSafe = found.length > 0 && found.every((markup) => markup.isSafe);
    const marked = coded
      ? coded.map((one) => markups.fromCoded(one, isSafe))
      : texts.map((text) => markups.keepingEntities(text));
    return Array.isArray(result) ? marked : marked[0];
  }

  /** For a filter that gives back some of the items that it was given. */
  chosenItems(result: unknown, sources: unknown[]): unknown {
    const marks = this.marksIn(sources);
    const restore = (item: unknown, depth: number): unknown => {
      if (Array.isArray(item) && depth > 0) return item.map((one) => restore(one, depth - 1));
      return marks.get(item) ?? item;
    };
    return restore(result, LIST_DEPTH);
  }

  /** For the result of `group_by`. */
  groups(result: unknown, list: unknown): unknown {
    const marks = this.marksIn([list]);
    return (result as { name: string; items: unknown[] }[]).map(({ name, items }) =>
      this.markups.holding({
        name: marks.has(name) ? this.markups.keepingEntities(name) : name,
        items: items.map((item) => marks.get(item) ?? item),
      }),
    );
  }

  private coded(value: unknown): unknown {
    if (typeof value === 'string') return encode(value);
    const markup = this.markups.of(value);
    if (markup) return markup.coded;
    const plain: unknown = this.engine.toValue(value);
    if (Array.isArray(plain)) return plain.map((item) => this.coded(item));
    return Object(plain) === plain || typeof plain === 'string' ? encode(String(plain)) : plain;
  }

  /** The markup among some items, by its text. Where two differ only in trust, neither has any. */
  private marksIn(sources: unknown[]): Map<unknown, Markup | undefined> {
    const marks = new Map<unknown, Markup | undefined>();
    for (const item of sources.flat(LIST_DEPTH)) {
      const markup = this.markups.of(item);
      const text = markup?.text ?? item;
      if (typeof text !== 'string') continue;
      if (!marks.has(text)) marks.set(text, markup);
      else if (marks.get(text)?.html !== this.markups.html(item)) marks.set(text, undefined);
    }
    return marks;
  }
}

/** How far into lists of lists markup is followed. Below that it is text. */
const LIST_DEPTH = 3;
