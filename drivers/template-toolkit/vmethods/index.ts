import { assertSettled } from '../../../src/core/pending.js';
import {
  lengthOf,
  lowerCase,
  lowerCaseFirst,
  upperCaseFirst,
} from '../../../src/engine/runtime/strings.js';
import { html, xml } from '../filters/html.js';
import type { ToolkitOptions } from '../options.js';
import type { Data, Method, Methods } from '../runtime/dot.js';
import { escaping, onMarkup, onText, unescaped, type ValueFunction } from '../runtime/markup.js';
import { collapse, trim } from '../runtime/whitespace.js';
import * as hash from './hash.js';
import * as list from './list.js';
import { nsort, nsortKeys, sort, sortKeys } from './sorting.js';
import * as text from './text.js';

type Table = Record<string, Method>;

function itself(value: unknown): unknown {
  return value;
}

function changing(method: Method): Method {
  return Object.assign(method.bind(undefined), { changes: true });
}

/** For a method that looks into the items, which the template may have changed. */
function withCurrentItems(method: (items: unknown[], ...args: unknown[]) => unknown): Method {
  return function (this: Data, items: unknown[], ...args: unknown[]): unknown {
    return method(this.byOriginal ? items.map((item) => this.current(item)) : items, ...args);
  };
}

function withTextArguments(method: Method): Method {
  return (value, ...args) => method(value, ...args.map(unescaped));
}

function textMethods(escapes: boolean): Table {
  const on: typeof onMarkup = escapes ? onMarkup : onText;
  const onEscape = escapes ? escaping : onText;
  return {
    length: on(lengthOf),
    empty: on(text.isEmptyText),
    upper: on(text.upper),
    lower: on(lowerCase),
    ucfirst: on(upperCaseFirst),
    lcfirst: on(lowerCaseFirst),
    trim: on(trim),
    collapse: on(collapse),
    match: on(text.match),
    search: on(text.search),
    replace: on(text.replace, 1),
    remove: on(text.remove),
    split: on(text.split),
    chunk: on(text.chunk),
    substr: on(text.substr, 2),
    repeat: on(text.repeat),
    squote: on(text.squote),
    dquote: on(text.dquote),
    html: onEscape(html),
    xml: onEscape(xml),
  };
}

/** These do not look at the text, so they can be given the embed of an async component. */
const SCALAR_METHODS: Table = {
  size: () => 1,
  defined: () => 1,
  item: itself,
  list: (value) => [value],
  hash: (value) => ({ value }),
};

function listMethods(escapes: boolean): Table {
  return {
    size: list.listSize,
    max: list.max,
    empty: list.isEmptyList,
    defined: list.hasItem,
    item: list.listItem,
    list: itself,
    hash: list.listAsHash,
    first: list.first,
    last: list.last,
    reverse: list.reverse,
    join: escapes ? list.joinMarkup : list.join,
    merge: list.merge,
    slice: list.slice,
    push: changing(list.push),
    pop: changing(list.pop),
    shift: changing(list.shift),
    unshift: changing(list.unshift),
    import: changing(list.importItems),
    splice: changing(list.splice),
    ...settled({
      grep: escapes ? withTextArguments(list.grep) : list.grep,
      unique: list.unique,
      sort: withCurrentItems(sort),
      nsort: withCurrentItems(nsort),
    }),
  };
}

function hashMethods(escapes: boolean): Table {
  const byKey = escapes ? withTextArguments : (method: Method): Method => method;
  return {
    size: hash.hashSize,
    empty: hash.isEmptyHash,
    keys: hash.keys,
    values: hash.values,
    each: hash.each,
    items: hash.each,
    pairs: hash.pairs,
    list: hash.hashAsList,
    hash: itself,
    item: byKey(hash.hashItem),
    exists: byKey(hash.exists),
    defined: byKey(hash.hasValue),
    delete: changing(byKey(hash.deleteKeys)),
    import: changing(hash.importEntries),
    sort: sortKeys,
    nsort: nsortKeys,
  };
}

function mapTable(table: Table, wrap: (method: ValueFunction, name: string) => Method): Table {
  const entries = Object.entries(table as Record<string, ValueFunction>);
  return Object.fromEntries(entries.map(([name, method]) => [name, wrap(method, name)]));
}

function settled(table: Table): Table {
  return mapTable(table, (method, name) => {
    const user = `The method "${name}"`;
    return function (this: Data, value: unknown, ...args: unknown[]): unknown {
      for (const each of Array.isArray(value) ? value : [value]) assertSettled(each, user);
      for (const each of args) assertSettled(each, user);
      return method.call(this, value, ...args);
    };
  });
}

/** The app's methods get what its functions get. A list or a hash is a copy, free to change. */
function appMethods(table: object | undefined, changes: boolean): Table {
  return mapTable({ ...table }, (method) => {
    function call(this: Data, value: unknown, ...args: unknown[]): unknown {
      return this.evaluate(method, undefined, [value, ...args]);
    }
    return Object.assign(call, { changes });
  });
}

export function createMethods(escapes: boolean, extra: ToolkitOptions['VMETHODS']): Methods {
  const mapOf = (...tables: Table[]): Map<string, Method> =>
    new Map(tables.flatMap((table) => Object.entries(table)));
  return {
    text: mapOf(
      SCALAR_METHODS,
      settled(textMethods(escapes)),
      appMethods({ ...extra.scalar, ...extra.text }, false),
    ),
    list: mapOf(listMethods(escapes), appMethods(extra.list, true)),
    hash: mapOf(hashMethods(escapes), appMethods(extra.hash, true)),
  };
}
