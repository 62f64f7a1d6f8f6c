import { call, commonHelpers, helperFrom, literal } from '../portable/build.js';
import { type Margin, NoEquivalent, type Operator, type Value } from '../portable/form.js';
import {
  allParams,
  and,
  choose,
  listOf,
  not,
  objectOf,
  or,
  plusOne,
  rowsOf,
  withoutOptions,
} from '../portable/target-functions.js';
import { subvalues } from '../portable/traverse.js';

const { url } = import.meta;

export const targetHelpers = {
  ...commonHelpers,
  allParams: helperFrom(url, allParams),
  and: helperFrom(url, and),
  choose: helperFrom(url, choose),
  listOf: helperFrom(url, listOf),
  not: helperFrom(url, not),
  objectOf: helperFrom(url, objectOf),
  or: helperFrom(url, or),
  plusOne: helperFrom(url, plusOne),
  rowsOf: helperFrom(url, rowsOf),
  withoutOptions: helperFrom(url, withoutOptions),
};

export const OPERATORS: readonly Operator[] = [
  'and',
  'or',
  '==',
  '<',
  '<=',
  '>',
  '>=',
  '+',
  '-',
  '*',
];

/** The items of a list or a hash, on the lines that they had. `padding` goes inside its brackets. */
export function spread(items: readonly string[], margin: Margin = [], padding = ''): string {
  const lead = (index: number): string => margin[index] || (index === 0 ? padding : ' ');
  return (
    items.map((item, index) => lead(index) + item).join(',') + (margin[items.length] || padding)
  );
}

type Operation = Value & { kind: 'not' | 'and' | 'or' | 'choose' | 'fallback' | 'list' | 'hash' };

export function alternativesOf(value: Value): Value[] {
  return value.kind === 'fallback' ? [value.value, ...alternativesOf(value.otherwise)] : [value];
}

/** For a target without the operator. A helper gets all its arguments, so nothing is skipped. */
export function asHelperCall(value: Operation): Value {
  const isLazy = value.kind !== 'list' && value.kind !== 'hash';
  if (isLazy && subvalues(value).some(({ kind }) => kind === 'embed')) {
    throw new NoEquivalent('This embed would run in every case. Put it inside an if block');
  }
  switch (value.kind) {
    case 'not':
      return call(targetHelpers.not, value.operand);
    case 'choose':
      return call(targetHelpers.choose, value.test, value.whenTrue, value.whenFalse);
    case 'fallback':
      return call(targetHelpers.orElse, ...alternativesOf(value));
    case 'list':
      return call(targetHelpers.listOf, ...value.items);
    case 'hash': {
      const pairs = value.entries.flatMap((entry) => [literal(entry.name), entry.value]);
      return call(targetHelpers.objectOf, ...pairs);
    }
    default:
      return call(targetHelpers[value.kind], value.left, value.right);
  }
}
