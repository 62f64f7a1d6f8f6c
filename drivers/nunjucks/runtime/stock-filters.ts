import {
  assertSettled,
  excuse,
  isPlainObject,
  isPromise,
  type Params,
  refusePromise,
  SafeHtml,
} from '../../../src/core/driver-kit.js';
import { words } from '../../shared/options.js';
import type { Callable } from '../engine.js';
import { built } from './built-text.js';
import { readyArguments } from './calls.js';
import type { Context } from './context.js';
import {
  isHtml,
  isSafeString,
  type Markup,
  plain,
  refusePromisesIn,
  testedText,
} from './markup.js';

// Nunjucks' own filters, run so that HTML stays HTML and text stays text.

export type Apply = (context: Context, args: unknown[]) => unknown;

/** The use of a filter in a template. */
export interface FilterTag {
  readonly name: string;
  /** Whether it is a `{% filter %}` block. */
  readonly isBlock: boolean;
  /** For each argument, whether it is text that the template has written out. */
  readonly isWritten: readonly boolean[];
}

const setOf = (names: string): ReadonlySet<string> => new Set(words(names));

/** These give HTML when they are given HTML. */
const RESHAPING = setOf(
  'capitalize center indent lower nl2br replace string striptags title trim truncate upper',
);
/** The argument that such a filter puts into its result. */
const INSERTED: Record<string, number> = { replace: 2, truncate: 3 };
/** These can be given the marker of an async embed. */
const PATIENT = setOf('indent safe string trim');
/** These only say how their value is printed, so it may be a promise. */
const PRINTING = setOf('e escape forceescape safe');
/** These give items of a list as they are. */
const PICKING = setOf('first last random reject reverse select sort');
/** These do not look at the items of a list. */
const BLIND = setOf('batch first last length list random reverse slice');
/** The argument that names the attribute of each item which a filter reads. */
const ATTRIBUTE: Record<string, number> = {
  groupby: 1,
  join: 2,
  rejectattr: 1,
  selectattr: 1,
  sort: 3,
  sum: 1,
};
/** References to a match. Those to what is around it would let a param move a tag's quotes. */
const BACK_REFERENCE = /(\$[$&\d]|\$<\w+>)/;

function refusePromisedItems(name: string, user: string, args: unknown[]): void {
  const [list] = args;
  if (name === 'dump') {
    JSON.stringify(list, (_, value) => refusePromise(value, user) ?? value);
  } else if (name === 'dictsort' || name === 'urlencode') {
    if (isPlainObject(list)) refusePromisesIn(Object.values(list), user);
  }
  for (const value of args) refusePromisesIn(value, user);
  if (!Array.isArray(list) || !(name in ATTRIBUTE)) return;
  const path = args[ATTRIBUTE[name] as number] ?? (args.at(-1) as Params | undefined)?.attribute;
  if (typeof path !== 'string') return;
  for (let value of list) {
    for (const key of path.split('.')) {
      value = value?.[key];
      refusePromise(value, user);
    }
  }
}

/** `select` and `reject` find their test through `this`, and would take a promise for a no. */
function withCheckedTests(filter: Callable): Callable {
  return function (...args) {
    const context = this as Context;
    const getTest = (name: string): Callable => {
      const test = context.env.getTest(name);
      return (...values) => plain(test.apply(context, values), 'A condition');
    };
    return filter.apply({ env: { getTest } }, args);
  };
}

function onText(filter: Callable, name: string, markup: Markup): Apply {
  const user = `The filter "${name}"`;
  const [isPatient, isBlind] = [PATIENT.has(name), BLIND.has(name)];
  const asStock = (value: unknown): unknown =>
    value instanceof SafeHtml ? String(value) : markup.forEngine(value);
  return (context, args) => {
    if (!isPatient) for (const value of args) assertSettled(value, user);
    const ready = readyArguments(args, user, asStock);
    if (ready !== args && !isBlind) refusePromisedItems(name, user, ready);
    return filter.apply(context, ready);
  };
}

/** The argument that a filter inserts, as HTML. What `replace` looks for is not printed. */
function escapedInsert(value: unknown, sought: unknown, markup: Markup): unknown {
  if (typeof value === 'string' && sought instanceof RegExp) {
    const pieces = value.split(BACK_REFERENCE);
    const literal = (text: string): string => markup.escaped(text).replaceAll('$', '$$$$');
    return pieces.map((piece, index) => (index % 2 ? piece : literal(piece))).join('');
  }
  return Object(value) === value || typeof value === 'string' ? markup.escaped(value) : value;
}

function reshaping(apply: Apply, { name, isWritten }: FilterTag, markup: Markup): Apply {
  const inserted = INSERTED[name];
  return (context, args) => {
    const result = apply(context, args);
    const [input] = args;
    if (!isHtml(input)) return result;
    // As in stock Nunjucks, markup that the template writes into a `SafeString` is markup.
    const isKeptSafe = isSafeString(result);
    if (isKeptSafe && (inserted === undefined || isWritten[inserted])) return result;
    const html = args.with(0, markup.escaped(input));
    if (inserted !== undefined && inserted < args.length) {
      html[inserted] = escapedInsert(args[inserted], args[1], markup);
    }
    const [text, htmlText] = [String(result), String(apply(context, html))];
    return isKeptSafe && text === htmlText ? result : built(text, htmlText);
  };
}

function joining(apply: Apply, markup: Markup): Apply {
  return (context, args) => {
    const text = apply(context, args) as string;
    const [given, separator, key] = args;
    const list = context.job.htmlItems?.restored(given, key ? 2 : 1) ?? given;
    if (!Array.isArray(list)) return text;
    const items: unknown[] = key ? list.map((item) => item[key as string]) : list;
    if (!isHtml(separator) && !items.some(isHtml)) return text;
    const pieces = items.map((item) => markup.escaped(item));
    return built(text, pieces.join(markup.escaped(separator || '')));
  };
}

function printing(apply: Apply, { name, isBlock }: FilterTag, markup: Markup): Apply {
  // `{% filter escape %}` would have no use if it spared the HTML inside.
  const sparesHtml = (name === 'e' || name === 'escape') && !isBlock;
  const print: Apply = (context, args) => {
    const [value] = args;
    if (isPromise(value)) {
      return excuse(Promise.resolve(value).then((ready) => print(context, [ready])));
    }
    const isSpared = sparesHtml && isHtml(value);
    return isSpared ? new markup.SafeString(markup.escaped(value)) : apply(context, args);
  };
  return print;
}

export function stockFilter(filter: Callable, tag: FilterTag, markup: Markup): Apply {
  const { name } = tag;
  if (name === 'default' || name === 'd') {
    return (context, [value, fallback, tests]) => {
      for (const given of [value, fallback]) refusePromise(given, 'The filter "default"');
      const isTested = testedText(tests);
      return filter.call(context, isTested ? testedText(value) : value, fallback, isTested);
    };
  }
  const isTesting = name === 'select' || name === 'reject';
  const apply = onText(isTesting ? withCheckedTests(filter) : filter, name, markup);
  if (PRINTING.has(name)) return printing(apply, tag, markup);
  if (!markup.autoescape) return apply;
  if (RESHAPING.has(name)) return reshaping(apply, tag, markup);
  if (name === 'join') return joining(apply, markup);
  if (!PICKING.has(name)) return apply;
  return (context, args) => {
    const result = apply(context, args);
    return context.job.htmlItems?.picked(args[0], result) ?? result;
  };
}
