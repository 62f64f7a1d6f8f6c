import { hashOf as fromPairs } from '../../../../src/compiler/runtime/lists.js';
import { SafeHtml } from '../../../../src/core/driver-kit.js';
import { isTrue as hasTruth, toPerlNumber } from '../../../../src/perl/values.js';
import { concatMarkup, unescaped } from '../../runtime/values/markup.js';
import {
  concat,
  minus as difference,
  div as divided,
  equals,
  atLeast as isAtLeast,
  atMost as isAtMost,
  greater as isGreater,
  less as isLess,
  matchesCase,
  times as product,
  over as quotient,
  mod as remainder,
  plus as sum,
} from '../../runtime/values/operators.js';
import { decrement, increment, range } from '../../runtime/values/ranges.js';
import { operandOf, textOf } from '../../runtime/values/values.js';
import { called, isMarkup } from './data.js';
import { argumentOf, type Plain, unviewed, viewed, viewedTest } from './view.js';
import { definite } from './virtual.js';

export const MODULE = import.meta.url;

function onResults(apply: Plain): Plain {
  return (...args) => apply(...args.map(definite));
}

function firstIf(isWanted: boolean): Plain {
  return (value, other) => (hasTruth(called(value)) === isWanted ? called(value) : called(other));
}

function printed(value: unknown): string | SafeHtml {
  const result = called(value);
  return result instanceof SafeHtml ? result : textOf(result);
}

/** A value as Perl prints it: true is 1, false and null are nothing, numbers have 15 digits. */
export const text = viewed(printed, (value) => printed(unviewed(value)));

/** What is missing reads as empty text. */
export const orEmpty = viewed(definite);

/** The result of a condition, as a value that prints as it did in Perl. */
export const asValue = viewed((truth) => truth);

/** A value as the application gave it, for a component. */
export const restored = viewed(definite, (value) => (isMarkup(value) ? value : argumentOf(value)));

/** A private variable or key, which the old templates could not read. */
export const hidden = viewed(() => undefined);

/** Perl's truth: "", "0" and 0 are false, and an empty list is true. */
export const isTrue = viewedTest((value) => hasTruth(called(value)));

/** The first value if it is true, and otherwise the second. */
export const orIfFalse = viewed(firstIf(true), (value, other) => value || other);

/** The first value if it is false, and otherwise the second. */
export const andIfTrue = viewed(firstIf(false), (value, other) => value && other);

/** Compares as text. */
export const eq = viewedTest(onResults((left, right) => equals(unescaped(left), unescaped(right))));

/** Whether a value is the other one or, if that is a list, one of its items. */
export const isOneOf = viewedTest(
  onResults((value, choices) => matchesCase(unescaped(value), [choices].flat().map(unescaped))),
);

/** A value as a number: text counts by the number that it starts with, or else as 0. */
export const num = viewedTest((value) => toPerlNumber(operandOf(called(value))));

export const less = viewedTest(onResults(isLess));
export const atMost = viewedTest(onResults(isAtMost));
export const greater = viewedTest(onResults(isGreater));
export const atLeast = viewedTest(onResults(isAtLeast));

export const plus = viewed(onResults(sum));
export const minus = viewed(onResults(difference));
export const times = viewed(onResults(product));
export const over = viewed(onResults(quotient));
export const div = viewed(onResults(divided));
export const mod = viewed(onResults(remainder));
export const inc = viewed(onResults(increment));
export const dec = viewed(onResults(decrement));
export const upTo = viewed(onResults(range));

export const append = viewed(onResults(concat));

/** Beside markup, text is escaped. */
export const appendHtml = viewed(onResults(concatMarkup));

/** A hash from a list of keys and values in turn. */
export const hashOf = viewed((pairs) => fromPairs((pairs as unknown[]).map(unescaped)));

/** THROW. */
export const raise = viewed((type, info) => {
  throw Object.assign(new Error(`${textOf(type)} error - ${textOf(info)}`), { type, info });
});
