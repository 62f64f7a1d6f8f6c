import { literalAt, operationAt } from '../../../src/compiler/flat/dialect.js';
import type { Expression } from '../../../src/compiler/tree.js';
import { holdsMarkup } from '../../../src/perl/formats.js';
import type { EncoderUse } from './syntax.js';

const BUILT_IN = ['h', 'ha', 'u', 'uc', 'lc', 'eq', 'if', 'printf'];

/** These give nothing for nothing. */
export const KEEP_EMPTY = ['h', 'ha', 'u', 'uc', 'lc', 'if'];

/** An encoder that exists. */
export interface Step extends EncoderUse {
  readonly isUsers: boolean;
}

interface UsersFunctions {
  readonly encoders: object;
  readonly helpers: object;
}

/** An encoder of the user's replaces a built-in one, and a shared helper does not. */
export function knownSteps(uses: readonly EncoderUse[], functions: UsersFunctions): Step[] {
  return uses.flatMap((use): Step[] => {
    if (Object.hasOwn(functions.encoders, use.name)) return [{ ...use, isUsers: true }];
    if (BUILT_IN.includes(use.name)) return [{ ...use, isUsers: false }];
    return Object.hasOwn(functions.helpers, use.name) ? [{ ...use, isUsers: true }] : [];
  });
}

function operation(operator: string, value: Expression, ...others: Expression[]): Expression {
  return operationAt(value.at, operator, value, ...others);
}

function encodesHtml({ name, isUsers }: Step): boolean {
  return !isUsers && (name === 'h' || name === 'ha');
}

/** With `sparesMarkup`, the text of the parameter is the template's, and is never escaped. */
function applyStep(value: Expression, step: Step, sparesMarkup: boolean): Expression {
  const { name, parameter = '' } = step;
  const { at } = value;
  const given = literalAt(at, parameter);
  if (step.isUsers) {
    return {
      kind: 'call',
      at,
      name,
      args: step.parameter === undefined ? [value] : [value, given],
    };
  }
  const isMarkup = sparesMarkup && holdsMarkup(parameter);
  if (name === 'printf') {
    return operation(isMarkup ? 'printfAsHtml' : name, value, literalAt(at, `%${parameter}`));
  }
  if (name === 'if') return operation(name, value, isMarkup ? operation('safe', given) : given);
  return name === 'eq' ? operation(name, value, given) : operation(name, value);
}

/** Where values are escaped, what is HTML already is marked as such, so that it happens once. */
export function applySteps(
  first: Expression,
  steps: readonly Step[],
  escapes: boolean,
): Expression {
  const lastUsers = steps.findLastIndex(({ isUsers }) => isUsers);
  const lastToRead = Math.max(lastUsers, steps.findLastIndex(encodesHtml));
  let value = first;
  let isEncoded = false;
  for (const [index, step] of steps.entries()) {
    value = applyStep(value, step, escapes && index > lastToRead);
    if (!escapes) continue;
    isEncoded ||= encodesHtml(step);
    // A user's encoder expects a plain string, so the mark waits until the last of them has run.
    if (index === lastUsers && isEncoded) value = operation('escapeRest', value);
    else if (index > lastUsers && encodesHtml(step)) value = operation('safe', value);
  }
  return value;
}
