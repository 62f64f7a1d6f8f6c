import type { RuntimeFunction } from '../../src/engine/dialect.js';
import * as functions from './calc-functions.js';
import * as calc from './calc-operators.js';
import { centered, formatSeconds, formatted } from './conversions.js';

/** These take the report's `TextStyle` after their operands. */
export const STYLED_OPERATORS: Readonly<Record<string, RuntimeFunction>> = {
  '.': calc.concat,
  printf: functions.formatList,
  join: functions.joinList,
  strftime: functions.formatTimeFields,
  '@time': formatSeconds,
  '@center': centered,
  format: formatted,
};

/** By the `operator` of an operation node. */
export const OPERATORS: Readonly<Record<string, RuntimeFunction>> = {
  ...STYLED_OPERATORS,
  '+': calc.plus,
  '-': calc.minus,
  '*': calc.times,
  '/': calc.dividedBy,
  '%': calc.remainder,
  '**': calc.power,
  'unary -': calc.negated,
  'unary +': calc.asNumber,
  'unary !': calc.isFalse,
  ',': calc.flatList,
  compare: calc.compare,
  int: functions.wholePart,
  abs: functions.absolute,
  round: functions.rounded,
  defined: functions.hasValue,
  split: functions.splitText,
  aindex: functions.indexInList,
  localtime: functions.timeFields,
  mktime: functions.secondsOf,
};

/** The functions of Calc that take one value, and those that take a list. */
export const SCALAR_FUNCTIONS = ['int', 'abs', 'round', 'defined', 'localtime'];
export const LIST_FUNCTIONS = ['printf', 'split', 'join', 'aindex', 'mktime', 'strftime'];
