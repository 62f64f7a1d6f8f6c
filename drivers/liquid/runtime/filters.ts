import type { Liquid } from 'liquidjs';
import { type HelperFunction, SafeHtml } from '../../../src/core/driver-kit.js';
import { words } from '../../shared/options.js';
import { type Engine, escapeOnce, type Markup, type Markups } from './markup.js';

type Handler = Extract<Liquid['filters'][string], (...args: never[]) => unknown>;
type Call = ThisParameterType<Handler>;
type Behaviour = (call: Call, values: unknown[]) => unknown;

/** Filters that make text of text, so that markup stays markup. */
const TEXT_FILTERS = new Set(
  words(`append array_to_sentence_string capitalize downcase join lstrip normalize_whitespace prepend
  remove remove_first remove_last replace replace_first replace_last rstrip slice split squish strip
  strip_html strip_newlines truncate truncatewords upcase`),
);
const JOINING = new Set(['join', 'array_to_sentence_string']);
const STORING = new Set(['push', 'unshift']);
const ESCAPING = new Set(['escape', 'escape_once', 'xml_escape']);
/** Filters that give the right result for the marker of an async embed. */
const KEEPING_MARKERS = new Set(['append', 'prepend', 'push', 'unshift']);
const TRIMMING = new Set(['strip', 'lstrip', 'rstrip']);

/** Liquid's filters, made aware of markup and of async embeds. */
export class Filters {
  constructor(
    private readonly engine: Engine,
    private readonly markups: Markups,
    /** Whether the output is escaped as HTML. */
    private readonly escapes: boolean,
  ) {}

  install(liquid: Liquid, helpers: Readonly<Record<string, HelperFunction>>): void {
    for (const [name, stock] of Object.entries(liquid.filters)) {
      if (typeof stock === 'function') liquid.registerFilter(name, this.guarded(name, stock));
    }
    const { markups } = this;
    const raw = (value: unknown): unknown => {
      const bare = markups.bare(value);
      return typeof bare === 'string' ? markups.make(bare, 'safe') : bare;
    };
    liquid.registerFilter('raw', { raw: true, handler: raw });
    for (const [name, helper] of Object.entries(helpers)) {
      liquid.registerFilter(name, (...args: unknown[]) => this.callHelper(helper, args));
    }
  }

  private guarded(name: string, stock: Handler): Handler {
    const filters = this;
    const { markups } = this;
    const user = `The filter "${name}"`;
    const run = this.behaviour(name, stock);
    return function (this: Call, ...values: unknown[]): unknown {
      const isHarmless = KEEPING_MARKERS.has(name) || (TRIMMING.has(name) && values.length === 1);
      if (!isHarmless) for (const value of values) markups.settled(value, user);
      return run ? run(this, values) : filters.plain(stock, this, values);
    };
  }

  private behaviour(name: string, stock: Handler): Behaviour | undefined {
    const { markups } = this;
    if (STORING.has(name)) return (call, values) => Reflect.apply(stock, call, values);
    if (name === 'uniq') return (call, [list]) => stock.call(call, this.withTwinsAlike(list));
    if (name === 'default') {
      return (call, values) => {
        const result: unknown = Reflect.apply(stock, call, values);
        return markups.of(values[0])?.text ? values[0] : result;
      };
    }
    if (ESCAPING.has(name)) return (call, [value]) => this.escaped(stock, call, value);
    if (!this.escapes) return undefined;
    if (name === 'newline_to_br') {
      return (call, [value]) => markups.make(stock.call(call, markups.html(value)), 'rendered');
    }
    if (!TEXT_FILTERS.has(name)) return undefined;
    return (call, values) => this.onText(name, stock, call, values);
  }

  private plain(stock: Handler, call: Call, values: unknown[]): unknown {
    return Reflect.apply(
      stock,
      call,
      values.map((value) => this.markups.bare(value)),
    );
  }

  private escaped(stock: Handler, call: Call, value: unknown): unknown {
    const markup = this.markups.of(value);
    if (markup?.trust === 'safe') return markup;
    const text: string = markup ? escapeOnce(markup.text) : stock.call(call, value);
    return this.escapes ? this.markups.make(text, 'rendered') : text;
  }

  /** If an operand is markup, the others are escaped first, and the result is markup. */
  private onText(name: string, stock: Handler, call: Call, values: unknown[]): unknown {
    const { markups, engine } = this;
    const [input, ...args] = values;
    if (name === 'slice' && Array.isArray(input)) return this.plain(stock, call, values);
    const isList = Array.isArray(input) && JOINING.has(name);
    const operands = Array.isArray(input) ? [...input, ...args] : values;
    const found = operands.flatMap((value) => markups.of(value) ?? []);
    if (found.length === 0) return Reflect.apply(stock, call, values);
    const inputHtml = isList ? input.map((item) => markups.html(item)) : markups.html(input);
    const argsHtml = args.map((value, index) => {
      // What the template's author put in quotes is HTML, as the text around the tag is.
      const isQuoted = engine.TypeGuards.isQuotedToken(call.token.args[index]);
      const isText = typeof value === 'string' || (typeof value === 'object' && value !== null);
      return isText && !isQuoted ? markups.html(value) : value;
    });
    const trust = found.every((markup) => markup.trust === 'safe') ? 'safe' : 'rendered';
    const mark = (text: unknown): Markup => markups.make(String(text), trust);
    const result: unknown = stock.call(call, inputHtml, ...argsHtml);
    return Array.isArray(result) ? result.map(mark) : mark(result);
  }

  /** `uniq` compares by identity, so markup with the same text has to be the same object. */
  private withTwinsAlike(list: unknown): unknown {
    if (!Array.isArray(list)) return list;
    const first = new Map<unknown, unknown>();
    return list.map((item) => {
      const bare = this.markups.bare(item);
      if (!first.has(bare)) first.set(bare, item);
      return first.get(bare);
    });
  }

  private callHelper(helper: HelperFunction, args: unknown[]): unknown {
    const { markups } = this;
    let isMixed = false;
    const convert = ({ text, trust }: Markup): unknown => {
      isMixed ||= trust !== 'safe';
      return trust === 'safe' ? new SafeHtml(text) : text;
    };
    const result = helper(...args.map((value) => markups.exported(value, convert)));
    if (isMixed && typeof result === 'string') return markups.make(result, 'mixed');
    return markups.of(result) ?? result;
  }
}
