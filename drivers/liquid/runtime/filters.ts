import type { Liquid } from 'liquidjs';
import {
  assertSettled,
  assertTestable,
  type HelperFunction,
  isBuiltInHelper,
  refusePromise,
  SafeHtml,
} from '../../../src/core/driver-kit.js';
import { words } from '../../shared/options.js';
import type { Engine, FilterCall, FilterHandler } from '../engine.js';
import type { Markup, Markups } from './markup.js';
import { MarkupFilters } from './markup-filters.js';
import { forPlugin, isOwnScope, type Scope } from './scope.js';
import { onceKnown } from './waiting.js';

const names = (text: string): Set<string> => new Set(words(text));

/** Make text of text, and look in it for their first argument. */
const SEARCHING = names(`lstrip remove remove_first remove_last replace replace_first replace_last
  rstrip split strip`);
/** Make text of text in other ways. */
const REWRITING = names(`append array_to_sentence_string capitalize downcase join newline_to_br
  normalize_whitespace prepend slice squish strip_html strip_newlines truncate truncatewords upcase`);
/** Give back items, at which they do not look. */
const MOVING = names('compact concat default pop push reverse sample shift slice unshift');
/** Give back the items of their input that they choose. */
const CHOOSING = names('find find_exp reject reject_exp sort sort_natural uniq where where_exp');
const GROUPING = names('group_by group_by_exp');
const ESCAPING = names('escape escape_once xml_escape');
/** Take no longer over a long list than over a short one, and so must we. */
const GLANCING = names('first last size');
/** Give the right result for the marker of an async embed. */
const KEEPING_MARKERS = names('append prepend push unshift');
const TRIMMING = names('lstrip rstrip strip');

/** Puts the markup back into what a filter has made of plain values. */
type Restore = (result: unknown, values: unknown[], call: FilterCall) => unknown;

/** Liquid's filters and the helpers, made aware of markup and of async embeds. */
export class Filters {
  private readonly onMarkup: MarkupFilters;

  constructor(
    private readonly engine: Engine,
    private readonly markups: Markups,
    /** Whether the output is escaped as HTML. */
    private readonly escapes: boolean,
  ) {
    this.onMarkup = new MarkupFilters(engine, markups);
  }

  wrapStock(liquid: Liquid): void {
    if (liquid.options.memoryLimit === Infinity) {
      liquid.registerFilter('slice', uncounted(liquid.filters.slice as FilterHandler));
    }
    for (const [name, stock] of Object.entries(liquid.filters)) {
      if (typeof stock === 'function') liquid.registerFilter(name, this.wrapped(name, stock));
    }
    if (!liquid.options.outputEscape) return;
    const { markups } = this;
    function handler(this: FilterCall, value: unknown): unknown {
      const markup = markups.of(value);
      if (markup && markup.text === markup.html) return markup;
      const text = markup?.text ?? value;
      return typeof text === 'string' && isOwnScope(this.context) ? markups.fromHtml(text) : text;
    }
    liquid.registerFilter('raw', { raw: true, handler });
  }

  forHelper(helper: HelperFunction): FilterHandler {
    const filters = this;
    return function (this: FilterCall, ...args: unknown[]): unknown {
      if (isOwnScope(this.context)) return filters.callHelper(helper, args);
      // A plugin may have waited, and is to get no markup.
      const bound = (this.context as Partial<Scope>).host?.bind(helper) ?? helper;
      return onceKnown(filters.callHelper(bound, args), (result) => filters.markups.plain(result));
    };
  }

  callHelper(helper: HelperFunction, args: unknown[]): unknown {
    const { markups, engine } = this;
    if (!args.some((value) => typeof value === 'object')) return helper(...args);
    let hasEntities = false;
    const convert = ({ text, html, isSafe }: Markup): unknown => {
      if (isSafe || isBuiltInHelper(helper)) return new SafeHtml(html);
      hasEntities = true;
      return text;
    };
    const result = helper(...args.map((value) => engine.toValue(markups.replace(value, convert))));
    if (!hasEntities) return result;
    return onceKnown(result, (text) =>
      typeof text === 'string' ? markups.keepingEntities(text) : text,
    );
  }

  private wrapped(name: string, stock: FilterHandler): FilterHandler {
    const { markups } = this;
    const check = checker(name);
    const restore = this.restorer(name, stock);
    const makesHtml = this.escapes && (ESCAPING.has(name) || name === 'newline_to_br');
    const [glances, evaluates] = [GLANCING.has(name), name.endsWith('_exp')];
    return function (this: FilterCall, ...values: unknown[]): unknown {
      if (glances && Array.isArray(values[0])) return Reflect.apply(stock, this, values);
      const plain = markups.plain(values) as unknown[];
      check(plain);
      const call = evaluates ? { ...this, context: forPlugin(this.context) } : this;
      const result: unknown = Reflect.apply(stock, call, plain);
      const hasMarkup = plain !== values || makesHtml;
      if (!restore || !hasMarkup || !isOwnScope(this.context)) return result;
      return onceKnown(result, (known) => restore(known, values, this));
    };
  }

  private restorer(name: string, stock: FilterHandler): Restore | undefined {
    const { markups, onMarkup, escapes } = this;
    if (ESCAPING.has(name)) {
      return (result, [input]) => {
        if (!escapes) return markups.of(input)?.isSafe ? input : result;
        const isText = markups.plain(input) === input;
        return isText ? markups.fromHtml(result as string) : onMarkup.escaped(input);
      };
    }
    if (GROUPING.has(name)) return (result, [list]) => onMarkup.groups(result, list);
    if (CHOOSING.has(name)) return (result, [list]) => onMarkup.chosenItems(result, [list]);
    const isOnText = escapes && (SEARCHING.has(name) || REWRITING.has(name));
    if (!isOnText) return MOVING.has(name) ? onMarkup.chosenItems.bind(onMarkup) : undefined;
    return (result, values, call) =>
      MOVING.has(name) && Array.isArray(values[0])
        ? onMarkup.chosenItems(result, values)
        : onMarkup.madeText(result, { stock, call, values }, SEARCHING.has(name));
  }
}

const UNCOUNTED = { memoryLimit: { value: { use(): void {} } } };

/** `slice: 1, 999999999` means "the rest", but Liquid counts that length against our size limit. */
function uncounted(slice: FilterHandler): FilterHandler {
  return function (this: FilterCall, ...values: unknown[]): unknown {
    const context = Object.create(this.context, UNCOUNTED);
    return Reflect.apply(slice, { ...this, context }, values);
  };
}

/** Refuses what a filter would get wrong: the marker of an async embed, or promises in a list. */
function checker(name: string): (values: unknown[]) => void {
  const user = `The filter "${name}"`;
  const [keepsMarkers, trims] = [KEEPING_MARKERS.has(name), TRIMMING.has(name)];
  const looksAtItems = !MOVING.has(name);
  const assertKnown = name === 'default' ? assertTestable : assertSettled;
  return (values) => {
    const isHarmless = keepsMarkers || (trims && values.length === 1);
    for (const value of values) {
      if (!isHarmless) assertKnown(value, user);
      if (looksAtItems && Array.isArray(value)) for (const item of value) refusePromise(item, user);
    }
  };
}
