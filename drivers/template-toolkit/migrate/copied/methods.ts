import {
  lengthOf,
  lowerCase,
  lowerCaseFirst,
  upperCaseFirst,
} from '../../../../src/perl/strings.js';
import { html, xml } from '../../runtime/values/html.js';
import { escaping, onMarkup, onText } from '../../runtime/values/markup.js';
import { collapse, trim } from '../../runtime/values/whitespace.js';
import {
  deleteKeys,
  each,
  exists,
  hashAsList,
  hashItem,
  hashSize,
  hasValue,
  importEntries,
  isEmptyHash,
  keys,
  pairs,
  values,
} from '../../runtime/vmethods/hash.js';
import {
  first,
  grep,
  hasItem,
  importItems,
  isEmptyList,
  join,
  joinMarkup,
  last,
  listAsHash,
  listItem,
  listSize,
  max,
  merge,
  pop,
  push,
  reverse,
  shift,
  slice,
  splice,
  unique,
  unshift,
} from '../../runtime/vmethods/list.js';
import { nsort, nsortKeys, sort, sortKeys } from '../../runtime/vmethods/sorting.js';
import {
  chunk,
  dquote,
  isEmptyText,
  match,
  remove,
  repeat,
  replace,
  search,
  split,
  squote,
  substr,
  upper,
} from '../../runtime/vmethods/text.js';
import { changing, virtual } from './virtual.js';

export const MODULE = import.meta.url;

export const size = virtual('size', { list: listSize, hash: hashSize });
export const isEmpty = virtual('empty', {
  text: onText(isEmptyText),
  list: isEmptyList,
  hash: isEmptyHash,
});
export const defined = virtual('defined', { text: () => 1, list: hasItem, hash: hasValue });
export const itemAt = virtual('item', { text: (text) => text, list: listItem, hash: hashItem });
export const toList = virtual('list', { list: (list) => list, hash: hashAsList });
export const toHash = virtual('hash', {
  text: (value) => ({ value }),
  list: listAsHash,
  hash: (hash) => hash,
});
export const sorted = virtual('sort', { list: sort, hash: sortKeys });
export const sortedByNumber = virtual('nsort', { list: nsort, hash: nsortKeys });
export const importAll = changing('import', { list: importItems, hash: importEntries }, 'contents');

export const textLength = virtual('length', { text: onMarkup(lengthOf) });
export const toUpper = virtual('upper', { text: onMarkup(upper) });
export const toLower = virtual('lower', { text: onMarkup(lowerCase) });
export const toUpperFirst = virtual('ucfirst', { text: onMarkup(upperCaseFirst) });
export const toLowerFirst = virtual('lcfirst', { text: onMarkup(lowerCaseFirst) });
export const trimmed = virtual('trim', { text: onMarkup(trim) });
export const collapsed = virtual('collapse', { text: onMarkup(collapse) });
export const matches = virtual('match', { text: onMarkup(match) });
export const searchFor = virtual('search', { text: onMarkup(search) });
export const replaced = virtual('replace', { text: onMarkup(replace, 1) });
export const without = virtual('remove', { text: onMarkup(remove) });
export const splitAt = virtual('split', { text: onMarkup(split) });
export const chunks = virtual('chunk', { text: onMarkup(chunk) });
export const substring = virtual('substr', { text: onMarkup(substr, 2) });
export const repeated = virtual('repeat', { text: onMarkup(repeat) });
export const singleQuotable = virtual('squote', { text: onMarkup(squote) });
export const doubleQuotable = virtual('dquote', { text: onMarkup(dquote) });
export const toHtml = virtual('html', { text: onText(html) });
export const toXml = virtual('xml', { text: onText(xml) });
export const toHtmlMarkup = virtual('html', { text: escaping(html) });
export const toXmlMarkup = virtual('xml', { text: escaping(xml) });

export const lastIndex = virtual('max', { list: max });
export const firstOf = virtual('first', { list: first });
export const lastOf = virtual('last', { list: last });
export const reversed = virtual('reverse', { list: reverse });
export const joined = virtual('join', { list: join });
export const joinedMarkup = virtual('join', { list: joinMarkup });
export const matching = virtual('grep', { list: grep });
export const distinct = virtual('unique', { list: unique });
export const merged = virtual('merge', { list: merge });
export const sliced = virtual('slice', { list: slice });
export const addLast = changing('push', { list: push }, 'items');
export const addFirst = changing('unshift', { list: unshift }, 'items');
export const takeLast = changing('pop', { list: pop });
export const takeFirst = changing('shift', { list: shift });
export const takePart = changing('splice', { list: splice }, 'contents');

export const keysOf = virtual('keys', { hash: keys });
export const valuesOf = virtual('values', { hash: values });
export const eachOf = virtual('each', { hash: each });
export const itemsOf = virtual('items', { hash: each });
export const pairsOf = virtual('pairs', { hash: pairs });
export const hasKey = virtual('exists', { hash: exists });
export const deleteKey = changing('delete', { hash: deleteKeys });

const COMMON_METHODS = [
  [size, isEmpty, defined, itemAt, toList, toHash, sorted, sortedByNumber, importAll, textLength],
  [toUpper, toLower, toUpperFirst, toLowerFirst, trimmed, collapsed, matches, searchFor, replaced],
  [without, splitAt, chunks, substring, repeated, singleQuotable, doubleQuotable, lastIndex],
  [firstOf, lastOf, reversed, matching, distinct, merged, sliced, addLast, addFirst, takeLast],
  [takeFirst, takePart, keysOf, valuesOf, eachOf, itemsOf, pairsOf, hasKey, deleteKey],
].flat();

export const PLAIN_METHODS = [...COMMON_METHODS, toHtml, toXml, joined];
export const MARKUP_METHODS = [...COMMON_METHODS, toHtmlMarkup, toXmlMarkup, joinedMarkup];
