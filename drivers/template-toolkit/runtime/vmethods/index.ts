import {
  lengthOf,
  lowerCase,
  lowerCaseFirst,
  upperCaseFirst,
} from '../../../../src/perl/strings.js';
import type { ToolkitOptions } from '../../options/schema.js';
import type { Method, Methods } from '../values/dot.js';
import { html, xml } from '../values/html.js';
import { escaping, onMarkup, onText, unescaped } from '../values/markup.js';
import { collapse, trim } from '../values/whitespace.js';
import * as hash from './hash.js';
import * as list from './list.js';
import { nsort, nsortKeys, sort, sortKeys } from './sorting.js';
import * as text from './text.js';
import {
  appMethods,
  changing,
  costing,
  settled,
  type Table,
  withCurrentItems,
  withTextArguments,
} from './wrappers.js';

function itself(value: unknown): unknown {
  return value;
}

function withTextKeys(items: unknown[], ...args: unknown[]): unknown {
  const isKey = (index: number): boolean => args.length === 0 && index % 2 === 0;
  return list.listAsHash(
    items.map((item, index) => (isKey(index) ? unescaped(item) : item)),
    ...args,
  );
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
    list: itself,
    reverse: list.reverse,
    join: escapes ? list.joinMarkup : list.join,
    merge: list.merge,
    push: changing(list.push),
    pop: changing(list.pop),
    shift: changing(list.shift),
    unshift: costing(1 / 200, changing(list.unshift)),
    import: changing(list.importItems),
    splice: costing(1 / 50, changing(list.splice)),
    ...settled(
      {
        defined: list.hasItem,
        item: list.listItem,
        first: list.first,
        last: list.last,
        slice: list.slice,
      },
      false,
    ),
    ...settled({
      grep: escapes ? withTextArguments(list.grep) : list.grep,
      hash: costing(2, escapes ? withTextKeys : list.listAsHash),
      unique: costing(1, list.unique),
      sort: costing(4, withCurrentItems(sort)),
      nsort: costing(4, withCurrentItems(nsort)),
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
    import: changing(hash.importEntries),
    ...settled(
      {
        item: byKey(hash.hashItem),
        exists: byKey(hash.exists),
        defined: byKey(hash.hasValue),
        delete: changing(byKey(hash.deleteKeys)),
      },
      false,
    ),
    ...settled({ sort: sortKeys, nsort: nsortKeys }),
  };
}

export function createMethods(escapes: boolean, extra: ToolkitOptions['VMETHODS']): Methods {
  const mapOf = (...tables: Table[]): Map<string, Method> =>
    new Map(tables.flatMap((table) => Object.entries(table)));
  return {
    text: mapOf(
      SCALAR_METHODS,
      settled(textMethods(escapes)),
      appMethods({ ...extra.item, ...extra.scalar, ...extra.text }, false),
    ),
    list: mapOf(listMethods(escapes), appMethods({ ...extra.array, ...extra.list }, true)),
    hash: mapOf(hashMethods(escapes), appMethods(extra.hash, true)),
  };
}
