import {
  excuse,
  isPlainObject,
  isPromise,
  refusePromise,
  SafeHtml,
} from '../../../src/core/driver-kit.js';
import { refusePromisesIn } from '../../shared/javascript/guards.js';
import { escaperWith } from '../../shared/print.js';
import type { Attributes, Runtime } from '../engine/index.js';

export const escapeText = escaperWith({});

/** Pug's runtime, taught to leave safe HTML alone and to hand on a promise that is to be printed. */
export interface Printers {
  escape(value: unknown): unknown;
  /** Takes no promise. */
  attr: Runtime['attr'];
  classes(groups: unknown[], escaping: boolean[]): string | Promise<string>;
  merge: Runtime['merge'];
  style(value: unknown): unknown;
  /** Pug's own. */
  attrs: Runtime['attrs'];
}

function later<Result>(value: unknown, change: (known: never) => Result): Promise<Awaited<Result>> {
  return excuse(Promise.resolve(value).then(change as (known: unknown) => Awaited<Result>));
}

/** Pug would test it, or print it as `{}` or as "[object Promise]". */
function refuseInside(value: unknown, user: string): void {
  const values = isPlainObject(value)
    ? Object.values(Object.getOwnPropertyDescriptors(value)).map((member) => member.value)
    : value;
  refusePromisesIn(values, user);
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function holdsObject(value: unknown): boolean {
  return Array.isArray(value) ? value.some(holdsObject) : isObject(value);
}

export function printersOver(stock: Runtime): Printers {
  function escapeValue(value: unknown): unknown {
    if (typeof value === 'string') return escapeText(value);
    if (value instanceof SafeHtml) return value.html;
    if (isPromise(value)) return later(value, escapeValue);
    refusePromisesIn(value, 'A list that is printed');
    // Pug's own escape keeps a harmless object as it is, for the attributes of a mixin.
    return stock.escape(value);
  }

  function classes(groups: unknown[], escaping: boolean[]): string | Promise<string> {
    if (!groups.some(holdsObject)) return stock.classes(groups, escaping);
    const lists = groups.map((group) => [group].flat(Infinity));
    if (lists.flat().some(isPromise)) {
      const known = Promise.all(lists.map((list) => Promise.all(list)));
      return later(known, (values: unknown[]) => classes(values, escaping));
    }
    const items = lists.flatMap((list, index) => list.map((value) => ({ value, index })));
    for (const { value } of items) refuseInside(value, 'The condition of a class');
    return stock.classes(
      items.map(({ value }) => (value instanceof SafeHtml ? value.html : value)),
      items.map(({ value, index }) => escaping[index] === true && !(value instanceof SafeHtml)),
    );
  }

  function style(value: unknown): unknown {
    if (value instanceof SafeHtml) return value;
    if (isPromise(value)) return later(value, style);
    if (isObject(value)) refuseInside(value, 'A member of a style');
    return stock.style(value);
  }

  function merge(lists: Attributes[]): Attributes {
    for (const list of lists) refusePromise(list, '&attributes');
    const ready = lists.map((list) => {
      refusePromise(list?.style, 'A style that is merged');
      return list?.style instanceof SafeHtml ? { ...list, style: list.style.html } : list;
    });
    return stock.merge(ready);
  }

  function attr(name: string, value: unknown, escaped: boolean, terse: boolean): string {
    if (value instanceof SafeHtml) return stock.attr(name, value.html, false, terse);
    if (isObject(value)) refuseInside(value, `A part of the attribute "${name}"`);
    return stock.attr(name, value, escaped, terse);
  }

  return { escape: escapeValue, attr, attrs: stock.attrs, classes, merge, style };
}
