import type { Expression, Hash, List, Logical, Operation } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import * as build from '../../../src/migrate/portable/build.js';
import {
  type Helper,
  NoEquivalent,
  type Operator,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { marginOf } from '../../../src/migrate/portable/margins.js';
import { fixedText, type Plugin } from '../parser/nodes.js';
import { helpers, OPERATORS } from './helpers.js';
import { CHANGING_METHODS, PathLowering, pathKey } from './paths.js';
import { piecesOf } from './reach.js';
import { nameOf } from './usage.js';

const { call, literal, written } = build;

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];
const WITHOUT_EQUIVALENT: Partial<Record<Expression['kind'], string>> = {
  reference: 'A reference has no equivalent. Use the variable itself',
  assignment: 'An assignment inside an expression has no equivalent. Make it a directive',
};

/** Those in lower case answer to any case. */
const PLUGINS = new Map<string, Helper | undefined>([
  ['date', helpers.useDate],
  ['table', helpers.useTable],
  ['Math', helpers.useMath],
  ['format', helpers.useFormat],
  ['url', helpers.useUrl],
  ['html', helpers.useHtml],
  ['String', undefined],
  ['wrap', undefined],
  ['iterator', undefined],
]);

/** Whether evaluating it twice, or when it is not needed, does no harm. */
export function isHarmless(node: Expression): boolean {
  let result = true;
  walk<Expression>(node, (part) => {
    if (part.kind === 'member') {
      result &&= !part.args && !CHANGING_METHODS.has(fixedText(part.key) ?? '');
    } else if (part.kind === 'operation') result &&= !['/', '%', 'div'].includes(part.operator);
    else result &&= !['call', 'embed', 'filtered', 'capture'].includes(part.kind);
  });
  return result;
}

/** The paths that are true if a test comes out as `outcome`. */
function truthsOf(node: Expression, outcome: boolean): string[] {
  if (node.kind === 'not') return truthsOf(node.operand, !outcome);
  if (node.kind === 'logical') {
    const holdsForBoth = outcome === (node.operator === 'and');
    return holdsForBoth ? [node.left, node.right].flatMap((one) => truthsOf(one, outcome)) : [];
  }
  return outcome && pathKey(node) ? [pathKey(node) as string] : [];
}

function isInteger(value: Value): boolean {
  if (value.kind === 'literal') return Number.isSafeInteger(value.value);
  if (value.kind === 'call') return value.syntax === '+' || value.syntax === '-';
  return value.kind === 'loop' && value.fact !== 'first' && value.fact !== 'last';
}

/** Whether JavaScript's loose equality with this text is the comparison of texts. */
function equalsAsText(text: string): boolean {
  const isNumber = !Number.isNaN(Number(text));
  return isNumber ? /^(?:0|-?[1-9]\d{0,14})$/.test(text) : !/[&<>"']/.test(text);
}

export abstract class ExpressionLowering extends PathLowering {
  protected override truth(value: Value): Value {
    return written('truth', helpers.isTrue, value);
  }

  /** Lowers what only runs if a test has come out as `outcome`. */
  protected assuming<Result>(test: Expression, outcome: boolean, lower: () => Result): Result {
    const before = this.truths;
    this.truths = new Set([...before, ...truthsOf(test, outcome)]);
    try {
      return lower();
    } finally {
      this.truths = new Set([...before].filter((path) => this.truths.has(path)));
    }
  }

  protected override test(node: Expression): Value {
    if (node.kind === 'operation' && COMPARISONS.includes(node.operator))
      return this.comparison(node);
    if (node.kind !== 'logical') return super.test(node);
    const left = this.test(node.left);
    const right = this.assuming(node.left, node.operator === 'and', () => this.test(node.right));
    return { kind: node.operator, left, right };
  }

  /** What is missing is stored as `''`, which is spelled out where anything could tell. */
  protected stored(name: string, node: Expression): Value {
    const usage = this.survey.usage.of(name);
    const isTest =
      node.kind === 'not' || (node.kind === 'operation' && COMPARISONS.includes(node.operator));
    const isOnlyTested = name !== '' && usage.isOnly('tested') && usage.isRead;
    if (isOnlyTested && isTest) return this.test(node);
    const value = isOnlyTested && node.kind === 'logical' ? this.test(node) : this.value(node);
    if (!mayBeMissing(node)) return value;
    return written(
      name !== '' && usage.isInspected ? 'orEmpty' : 'unlessHidden',
      helpers.orEmpty,
      value,
    );
  }

  protected override value(node: Expression): Value {
    const advice = WITHOUT_EQUIVALENT[node.kind];
    if (advice) throw new NoEquivalent(advice);
    switch (node.kind) {
      case 'literal':
        return node.value === '0' ? literal(0) : this.literal(node);
      case 'name':
      case 'call':
        return this.variable(node, node.name);
      case 'indirect':
        return this.indirect(node);
      case 'member':
        return this.member(node);
      case 'not':
        return call(helpers.asValue, this.test(node));
      case 'operation':
        return this.operation(node);
      case 'logical':
        return this.logical(node);
      case 'conditional': {
        const test = this.test(node.test);
        const outcome = (one: Expression, isTrue: boolean): Value =>
          this.assuming(node.test, isTrue, () => this.value(one));
        return build.choose(
          node.at,
          test,
          outcome(node.whenTrue, true),
          outcome(node.whenFalse, false),
        );
      }
      case 'list':
        return this.list(node, '');
      case 'hash':
        return this.hash(node);
      case 'plugin':
        return this.plugin(node);
      case 'embed': {
        const given = (one: Expression): Value =>
          this.forCore(one.kind === 'literal' ? super.value(one) : this.value(one));
        return { kind: 'embed', component: given(node.component), args: node.args.map(given) };
      }
      default:
        return super.value(node);
    }
  }

  /** `name` is the variable that each item is put in, if that is known. */
  protected list({ items, at }: List, name: string): Value {
    const margin = marginOf(at, items);
    return {
      kind: 'list',
      items: items.map((item) => this.stored(name, item)),
      ...(margin && { margin }),
    };
  }

  /** Compares as text. */
  protected equality(left: Value, right: Value): Value {
    const [subject, fixed] = left.kind === 'literal' ? [right, left] : [left, right];
    const text = fixed.kind === 'literal' ? `${fixed.value}` : '';
    if (isInteger(left) && isInteger(right)) return written('==', helpers.eq, left, right);
    if (equalsAsText(text)) return written('==', helpers.eq, subject, literal(text));
    return call(helpers.eq, subject, fixed);
  }

  private literal(node: Expression): Value {
    const value = super.value(node);
    const isOdd =
      value.kind === 'literal' &&
      typeof value.value === 'number' &&
      !/^-?\d{1,9}(?:\.\d{1,4})?$/.test(`${value.value}`);
    return isOdd ? call(helpers.asValue, value) : value;
  }

  private comparison({ operator, operands }: Operation): Value {
    const [left, right] = this.values(operands) as [Value, Value];
    const isFixed = operands.some(({ kind }) => kind === 'literal');
    const samples = isFixed ? [] : operands.flatMap((operand) => this.knownValues(operand));
    if (operator === '==' || operator === '!=') {
      const equality = { ...this.equality(left, right), samples };
      return operator === '==' ? equality : build.not(equality);
    }
    const helper = OPERATORS[operator] as Helper;
    const isNumber = (value: Value): boolean =>
      isInteger(value) || (value.kind === 'literal' && typeof value.value === 'number');
    if (!isNumber(left) && !isNumber(right)) return { ...call(helper, left, right), samples };
    // Whether a size is missing or 0, it is not above a number that is at least 0.
    const isAbove = operator === '>' && right.kind === 'literal' && Number(right.value) >= 0;
    const isSize =
      isAbove && left.kind === 'call' && left.helper.key === 'size' && !this.hasFields(operands[0]);
    const number = (value: Value): Value =>
      isSize || isNumber(value) ? value : call(helpers.num, value);
    return written(operator as Operator, helper, number(left), number(right));
  }

  private hasFields(step: Expression | undefined): boolean {
    return step?.kind === 'member' && this.survey.usage.of(nameOf(step.object) ?? '').hasFields;
  }

  private operation(node: Operation): Value {
    const { operator, operands } = node;
    if (COMPARISONS.includes(operator)) return call(helpers.asValue, this.comparison(node));
    const helper = OPERATORS[operator];
    if (!helper) {
      const append = this.survey.escapes
        ? { ...helpers.appendHtml, name: 'append' }
        : helpers.append;
      return call(append, ...this.values(piecesOf(node)));
    }
    const values = this.values(operands);
    const isExact = (operator === '+' || operator === '-') && values.every(isInteger);
    return written(isExact ? operator : undefined, helper, ...values);
  }

  private logical({ operator, left, right }: Logical): Value {
    const first = this.value(left);
    const second = this.assuming(left, operator === 'and', () => this.value(right));
    return written(
      operator,
      operator === 'or' ? helpers.orIfFalse : helpers.andIfTrue,
      first,
      second,
    );
  }

  private hash({ entries, at }: Hash): Value {
    const names = entries.map(({ key }) => fixedText(key));
    if (names.some((name) => name === undefined || name.startsWith('__'))) {
      return call(helpers.hashOf, {
        kind: 'list',
        items: entries.flatMap(({ key, value }) => this.values([key, value])),
      });
    }
    const margin = marginOf(
      at,
      entries.map(({ key }) => key),
    );
    const stored = entries.map(({ value }, index) => {
      const name = `${names[index]}`;
      return {
        name,
        value: this.survey.usage.of(name).isInspected
          ? this.stored(name, value)
          : this.value(value),
      };
    });
    return { kind: 'hash', entries: stored, ...(margin && { margin }) };
  }

  private plugin(node: Plugin): Value {
    const name = fixedText(node.name) ?? '';
    const { application } = this.survey;
    const standard = [name, name.toLowerCase()].find((key) => PLUGINS.has(key));
    const helper =
      standard && !application.hasPlugin(name)
        ? PLUGINS.get(standard)
        : name && application.plugin(name);
    if (helper) return call({ ...helper, isFunction: true }, ...this.values(node.args));
    throw new NoEquivalent(`The plugin "${name}" has no equivalent. Use helpers in its place`);
  }
}

function mayBeMissing(node: Expression): boolean {
  if (node.kind === 'conditional')
    return mayBeMissing(node.whenTrue) || mayBeMissing(node.whenFalse);
  if (node.kind === 'logical')
    return mayBeMissing(node.right) || (node.operator === 'and' && mayBeMissing(node.left));
  return ['name', 'call', 'indirect', 'member'].includes(node.kind);
}
