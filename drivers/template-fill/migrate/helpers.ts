import type { RuntimeFunction } from '../../../src/engine/dialect.js';
import { helperFrom } from '../../../src/engine/portable/build.js';
import type { Helper } from '../../../src/engine/portable/form.js';
import { printEscaped } from '../../../src/engine/runtime/printers.js';
import { itemAt, scalar, truthOf } from '../calc-operators.js';
import { OPERATORS } from '../operators.js';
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
  const module = new URL('../operators.js', url).href;
  const run = OPERATORS[operator] as RuntimeFunction;
  return helperFrom(module, run, operator === 'format' ? { name: 'printf' } : {});
}
