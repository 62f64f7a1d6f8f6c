import type { RuntimeFunction } from '../../../src/compiler/generator/dialect.js';
import {
  absolute,
  formatList,
  formatTimeFields,
  hasValue,
  indexInList,
  joinList,
  rounded,
  secondsOf,
  splitText,
  timeFields,
  wholePart,
} from './calc-functions.js';
import {
  asNumber,
  compare,
  concat,
  dividedBy,
  flatList,
  isFalse,
  minus,
  negated,
  plus,
  power,
  remainder,
  times,
} from './calc-operators.js';
import { centered, formatSeconds, formatted } from './conversions.js';

/** These take the report's `TextStyle` after their operands. */
export const STYLED_OPERATORS: Readonly<Record<string, RuntimeFunction>> = {
  '.': concat,
  printf: formatList,
  join: joinList,
  strftime: formatTimeFields,
  '@time': formatSeconds,
  '@center': centered,
  format: formatted,
};

/** By the `operator` of an operation node. */
export const OPERATORS: Readonly<Record<string, RuntimeFunction>> = {
  ...STYLED_OPERATORS,
  '+': plus,
  '-': minus,
  '*': times,
  '/': dividedBy,
  '%': remainder,
  '**': power,
  'unary -': negated,
  'unary +': asNumber,
  'unary !': isFalse,
  ',': flatList,
  compare: compare,
  int: wholePart,
  abs: absolute,
  round: rounded,
  defined: hasValue,
  split: splitText,
  aindex: indexInList,
  localtime: timeFields,
  mktime: secondsOf,
};

/** The functions of Calc that take one value, and those that take a list. */
export const SCALAR_FUNCTIONS = ['int', 'abs', 'round', 'defined', 'localtime'];
export const LIST_FUNCTIONS = ['printf', 'split', 'join', 'aindex', 'mktime', 'strftime'];
