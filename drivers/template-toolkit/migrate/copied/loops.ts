import { isTrue } from '../../../../src/perl/values.js';
import { dot } from '../../runtime/values/dot.js';
import { isHash, textOf } from '../../runtime/values/values.js';
import { itemsToLoop } from '../../runtime/vmethods/iterator.js';
import { called, DATA } from './data.js';
import { behind, shown, viewed } from './view.js';

export const MODULE = import.meta.url;

/** Template Toolkit's own limit for a WHILE. */
const MOST_ROUNDS = 1000;
/** A cursor that has given this many rows is taken to have no end. */
const MOST_ROWS = 1_000_000;

function rowsIn(value: unknown): unknown[] {
  return Array.from(itemsToLoop(DATA.current(called(value))), called);
}

/** A hash gives its sorted keys and values, a false value nothing, and any other value itself. */
export const rows = viewed(rowsIn);

function liveList(value: unknown): unknown[] {
  const list = DATA.current(called(value));
  return Array.isArray(list) ? list : rowsIn(list);
}

/** As `rows`, but a list stays itself, so that a loop sees how it is changed on the way. */
export const liveRows = viewed(liveList, (value) =>
  Array.isArray(value) ? value : shown(liveList(behind(value))),
);

export const rowAt = viewed((list, index) => (list as unknown[])[index as number]);

function drained(cursor: unknown, method: unknown = 'next'): unknown[] {
  const key = textOf(method);
  const list = DATA.current(called(cursor));
  const isList = Array.isArray(list) && (key === 'shift' || key === 'pop');
  const next = (): unknown => (isList ? list[key]() : dot(DATA, list, key));
  const found: unknown[] = [];
  for (let row = next(); isTrue(row); row = next()) {
    const isStuck = found.length >= MOST_ROUNDS && found.at(-MOST_ROUNDS) === row;
    if (isStuck || found.push(row) > MOST_ROWS) throw new RangeError(`"${key}" never ends`);
  }
  return found;
}

/** All that the method `next` of a cursor, or the one named, gives before it gives nothing. */
export const drain = viewed(drained, (cursor, method) => {
  const taken = drained(behind(cursor), method);
  return taken.map((row) => shown(row, `${method ?? 'next'}`));
});

function addRound(rounds: unknown): void {
  if ((rounds as number[]).push(0) <= MOST_ROUNDS) return;
  throw new RangeError(`WHILE loop terminated (> ${MOST_ROUNDS} iterations)`);
}

function dropRound(rounds: unknown): void {
  (rounds as number[]).pop();
}

/** Gives a loop over `rounds` one more. This is how a WHILE goes on. */
export const again = viewed(addRound, addRound);

/** Takes back the round that `again` has added. */
export const stop = viewed(dropRound, dropRound);

/** What a row of a FOREACH without a variable holds under a key, or else the value so far. */
export const entryOr = viewed((given, key, other) => {
  const row = DATA.current(given);
  return isHash(row) && Object.hasOwn(row, `${key}`) ? called(row[`${key}`]) : other;
});
