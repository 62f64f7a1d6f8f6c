import type { RuntimeFunction } from '../../../src/compiler/generator/dialect.js';
import { helperFrom } from '../../../src/migrate/portable/build.js';
import type { Helper } from '../../../src/migrate/portable/form.js';
import { printEscaped } from '../../../src/perl/printers.js';
import { itemAt, scalar, truthOf } from '../runtime/calc-operators.js';
import { OPERATORS } from '../runtime/operators.js';
import { asField, secondsNow } from './functions.js';

const { url } = import.meta;

export const reportHelpers = {
  asField: helperFrom(url, asField, { role: 'text' }),
  escaped: helperFrom(url, printEscaped, { name: 'escapeUnlessSafe' }),
  itemAt: helperFrom(url, itemAt),
  lastOf: helperFrom(url, scalar, { name: 'lastOf', role: 'same' }),
  secondsNow: helperFrom(url, secondsNow),
  truthOf: helperFrom(url, truthOf),
};

export function operatorHelper(operator: string): Helper {
  const module = new URL('../runtime/operators.js', url).href;
  const run = OPERATORS[operator] as RuntimeFunction;
  return helperFrom(module, run, operator === 'format' ? { name: 'printf' } : {});
}
