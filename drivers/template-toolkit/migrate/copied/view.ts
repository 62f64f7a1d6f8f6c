import { isTrue, numberToText, toNumber } from '../../../../src/perl/values.js';
import { dot } from '../../runtime/values/dot.js';
import { unescaped } from '../../runtime/values/markup.js';
import { isHash, isMissing, operandOf, textOf } from '../../runtime/values/values.js';
import { itemsToLoop } from '../../runtime/vmethods/iterator.js';
import { called, DATA, isMarkup, markupOf, RULES, USES } from './data.js';

// Migrated templates call what this folder exports. It is copied to helpers.mjs, comments and all.

export type Plain = (...args: unknown[]) => unknown;
export type Viewed = Plain & { readonly plain: Plain };

/** The name under which a function is shown that is called only when it is used, such as a plugin. */
export const PLUGIN = 'USE';

/** What each view stands for. */
const BEHIND = new WeakMap<object, unknown>();

/** No engine takes this for a plain object, such as one of named arguments. */
class ObjectView {}

/** An engine may take a result that equals a markup argument for that markup, though it is text. */
function asText(result: unknown, args: readonly unknown[]): unknown {
  const isEcho =
    typeof result === 'string' && args.some((one) => isMarkup(one) && `${one}` === result);
  return isEcho && /[&<>"']/.test(result) ? viewOn(result) : result;
}

function memberOf(given: unknown, key: string | symbol, name: string): unknown {
  if (key === 'toJSON') return () => given;
  // Anything else was called, if it is a function, when it was read.
  const value = name === PLUGIN ? called(given) : given;
  const items = `${name}[]`;
  if (key === Symbol.iterator) {
    const rows = (): unknown[] => Array.from(itemsToLoop(DATA.current(value)), called);
    return () => Array.from(rows(), (row) => shown(row, items)).values();
  }
  if (key === Symbol.toPrimitive || key === 'toString') {
    return (hint?: string) =>
      hint === 'number' ? toNumber(operandOf(value)) : textOf(unescaped(value));
  }
  if (typeof key === 'symbol' || key === 'then' || key === 'toHTML') return undefined;
  const read = (...args: unknown[]): unknown =>
    asText(shown(dot(DATA, value, key, args.map(argumentOf)), key), args);
  if (USES.methods.has(key)) return read;
  if (!Array.isArray(value) || USES.entries.has(key)) return read();
  if (/^\d+$/.test(key)) return shown(called(value[Number(key)]), items);
  return key in value ? Reflect.get(value, key) : read();
}

/** An object in which each key is a step of a path, and which prints and loops as `value` did. */
export function viewOn(value: unknown, name = ''): object {
  const isList = Array.isArray(value);
  const view: object = new Proxy(isList ? value : new ObjectView(), {
    get: (_, key) => memberOf(value, key, name),
    has: (target, key) =>
      key === Symbol.iterator || USES.methods.has(key as string) || key in target,
    // Handlebars reads only what an object says is its own.
    ...(!isList && {
      getOwnPropertyDescriptor: (_, key) =>
        String(key).startsWith('__') ? undefined : { configurable: true },
    }),
  });
  BEHIND.set(view, value);
  return view;
}

function falseValue(value: unknown): unknown {
  if (value === false) return null;
  if (value === '0') return -0;
  return value === '' ? '' : 0;
}

/**
 * A value as the templates get it, under the name of its variable or key. It is true, and prints,
 * as it did. `false` is shown as null and "0" as -0, so that `unviewed` can tell what they were.
 */
export function shown(value: unknown, name = ''): unknown {
  if (BEHIND.has(value as object)) return value;
  if (USES.present.has(name)) return viewOn(value, name);
  if (isMarkup(value)) {
    const { html } = markupOf(value);
    const isText = !RULES.escapes || html === '' || html === '0';
    if (!isText && USES.escaped.has(name)) return viewOn(markupOf(value), name);
    return isText ? shown(html, name) : (RULES.engineMarkup?.(html) ?? value);
  }
  if (isMissing(value)) return undefined;
  // Only a virtual method gives a function that has not been called, and that counts as text.
  if (typeof value === 'function') return textOf(value);
  if (!isTrue(value)) return falseValue(value);
  const printsAlike =
    typeof value === 'string' || (typeof value === 'number' && `${value}` === numberToText(value));
  // A frozen list could not answer with anything but its own items.
  const given = Array.isArray(value) && Object.isFrozen(value) ? [...value] : value;
  return printsAlike && !USES.objects.has(name) ? value : viewOn(given, name);
}

/** Text that was output, which no engine can then take for the markup that it came from. */
export function shownAsText(text: string): unknown {
  return /[&<>"']/.test(text) ? viewOn(text) : shown(text);
}

/** The value behind a view. What is in a list or a hash that a template made stays as it is. */
export function behind(value: unknown): unknown {
  if (BEHIND.has(value as object)) return BEHIND.get(value as object);
  if (isMarkup(value)) return markupOf(value);
  if (!RULES.isViewed) return value;
  return value === null ? false : Object.is(value, -0) ? '0' : value;
}

function withoutViews(value: unknown, around: readonly unknown[]): unknown {
  const isMade = RULES.isViewed && !BEHIND.has(value as object) && !around.includes(value);
  if (!isMade || !(Array.isArray(value) || isHash(value))) return behind(value);
  const inner = (item: unknown): unknown => withoutViews(item, [...around, value]) ?? '';
  if (Array.isArray(value)) return value.map(inner);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]));
}

/** The value as the application gave it, also inside the lists and hashes that a template made. */
export function unviewed(value: unknown): unknown {
  return withoutViews(value, []);
}

export function argumentOf(value: unknown): unknown {
  return unviewed(value) ?? '';
}

/** What is put into `owner`: the application's own lists and hashes never hold a view. */
export function storedIn(owner: unknown, value: unknown): unknown {
  return BEHIND.has(owner as object) ? argumentOf(value) : value === undefined ? '' : value;
}

/** Nunjucks calls a helper with its context, whose filter `safe` makes the markup that it knows. */
function learnMarkup(context: unknown): void {
  const safe = (context as { env?: { filters?: { safe?: Plain } } })?.env?.filters?.safe;
  if (safe) RULES.engineMarkup = safe;
}

/** Makes a helper of a function of plain values. A function of views may be given too. */
export function viewed(plain: Plain, onViews?: Plain): Viewed {
  function helper(this: unknown, ...args: unknown[]): unknown {
    learnMarkup(this);
    return asText(onViews ? onViews(...args) : shown(plain(...args.map(unviewed))), args);
  }
  return Object.assign(helper, { plain });
}

/** As `viewed`, for a function that answers a condition. */
export function viewedTest(plain: Plain): Viewed {
  return viewed(plain, (...args) => plain(...args.map(unviewed)));
}
