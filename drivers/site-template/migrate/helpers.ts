import { helperFrom } from '../../../src/migrate/portable/build.js';
import { decodeEntities } from '../../../src/perl/entities.js';
import { toText } from '../../../src/perl/values.js';
import {
  amend,
  crush,
  isRound,
  isRoundMultiple,
  loopItems,
  printUri,
  resolveName,
  stepInto,
} from '../runtime.js';

const { url } = import.meta;

/** The result of a function, or any other value as it is. */
function resultOf(value: unknown): unknown {
  return typeof value === 'function' ? value() : value;
}

/** The items of a list, or of the list that a function gives. */
function asList(value: unknown): readonly unknown[] {
  return loopItems(resultOf(value));
}

/** A value as UTF-8 in `%XX`. */
function forUri(value: unknown): string {
  return printUri(resultOf(value));
}

/** A value as plain text. */
function plainText(value: unknown): string {
  return toText(resultOf(value));
}

export const siteHelpers = {
  called: helperFrom(url, resultOf, { name: 'called', role: 'either' }),
  asList: helperFrom(url, asList, { role: 'list' }),
  forUri: helperFrom(url, forUri, { role: 'same' }),
  plainText: helperFrom(url, plainText, { role: 'same' }),
  member: helperFrom(url, stepInto, { name: 'member', role: 'step' }),
  amend: helperFrom(url, amend, { role: 'same' }),
  lookUp: helperFrom(url, resolveName, { name: 'lookUp' }),
  isRound: helperFrom(url, isRound, { role: 'equality' }),
  isMultipleOf: helperFrom(url, isRoundMultiple, { name: 'isMultipleOf', role: 'test' }),
  crush: helperFrom(url, crush),
  decodeEntities: helperFrom(url, decodeEntities),
};
