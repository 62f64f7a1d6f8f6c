import type { Expression } from '../../../src/compiler/tree.js';

/** One term of an expression, with the operator and the NOTs before it. */
export interface Operand {
  readonly operator: string;
  readonly negations: number;
  readonly value: Expression;
}

/** Loosest first. Template Toolkit pastes operators into Perl source, so these are Perl's. */
const LEVELS: readonly (readonly string[])[] = [
  ['OR'],
  ['AND'],
  ['==', '!='],
  ['<', '<=', '>', '>='],
  ['+', '-', '_'],
  ['*', '/', '%', 'MOD'],
];
const COMPARISONS = new Set(LEVELS.slice(2, 4).flat());
const OPERATORS = new Set([...LEVELS.flat(), 'DIV']);

export function isOperator(type: string): boolean {
  return OPERATORS.has(type);
}

/** Whether it has something like `a < b < c`, whose middle term is compiled twice. */
export function hasChain(operands: readonly Operand[]): boolean {
  const seen = new Set<number>();
  for (const { operator } of operands) {
    const level = LEVELS.findIndex((operators) => operators.includes(operator));
    if (seen.has(level)) return true;
    for (const other of seen) if (level >= 0 && other > level) seen.delete(other);
    if (COMPARISONS.has(operator)) seen.add(level);
  }
  return false;
}

function combine(operator: string, left: Expression, right: Expression): Expression {
  const { at } = left;
  if (operator === 'AND' || operator === 'OR') {
    return { kind: 'logical', at, operator: operator === 'AND' ? 'and' : 'or', left, right };
  }
  if (operator === '_' && left.kind === 'operation' && left.operator === '_') {
    (left.operands as Expression[]).push(right);
    return left;
  }
  const symbol = operator === 'MOD' ? '%' : operator;
  return { kind: 'operation', at, operator: symbol, operands: [left, right] };
}

function negated({ value, negations }: Operand): Expression {
  let result = value;
  for (let count = 0; count < negations; count++) {
    result = { kind: 'not', at: value.at, operand: result };
  }
  return result;
}

function splitBefore(
  operands: readonly Operand[],
  starts: (operand: Operand) => boolean,
): Operand[][] {
  const groups: Operand[][] = [];
  for (const operand of operands) {
    if (groups.length === 0 || starts(operand)) groups.push([]);
    groups.at(-1)?.push(operand);
  }
  return groups;
}

function groupLevel(operands: readonly Operand[], level: number): Expression {
  const operators = LEVELS[level];
  if (!operators || operands.length === 1) return negated(operands[0] as Operand);
  const [first = [], ...others] = splitBefore(operands, (each) =>
    operators.includes(each.operator),
  );
  let result = groupLevel(first, level + 1);
  let previous: Expression | undefined;
  for (const group of others) {
    const { operator } = group[0] as Operand;
    const right = groupLevel(group, level + 1);
    // In Perl, `a < b < c` is `a < b && b < c`.
    result = previous
      ? combine('AND', result, combine(operator, previous, right))
      : combine(operator, result, right);
    if (COMPARISONS.has(operator)) previous = right;
  }
  return result;
}

/** `div` is `int(a / b)` around a run of `div` and `mod`, which goes before any other operator. */
function groupDivisions(run: readonly Operand[]): readonly Operand[] {
  const [dividend = [], ...divisors] = splitBefore(run, ({ operator }) => operator === 'DIV');
  const [first, ...rest] = dividend;
  if (!first || divisors.length === 0) return run;
  let value = groupLevel([{ ...first, negations: 0 }, ...rest], 0);
  for (const [divisor, ...moduli] of divisors) {
    const right = negated(divisor as Operand);
    value = combine(moduli.length === 0 ? 'div' : '/', value, right);
    for (const modulus of moduli) value = combine('%', value, negated(modulus));
  }
  return [{ ...first, value }];
}

export function groupOperands(operands: readonly Operand[]): Expression {
  if (operands.length === 1) return negated(operands[0] as Operand);
  const startsRun = ({ operator, negations }: Operand): boolean =>
    operator !== 'DIV' && (operator !== 'MOD' || negations > 0);
  return groupLevel(splitBefore(operands, startsRun).flatMap(groupDivisions), 0);
}
