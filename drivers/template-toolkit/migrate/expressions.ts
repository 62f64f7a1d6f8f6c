import type { Expression, Hash, Logical, Operation } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import * as build from '../../../src/migrate/portable/build.js';
import { type Helper, NoEquivalent, type Value } from '../../../src/migrate/portable/form.js';
import { fixedText, type Plugin } from '../parser/nodes.js';
import { helpers, OPERATORS } from './helpers.js';
import { VariableLowering } from './variables.js';

const { call, literal } = build;

const WITHOUT_EQUIVALENT: Partial<Record<Expression['kind'], string>> = {
  reference: 'A reference has no equivalent. Use the variable itself',
  assignment: 'An assignment inside an expression has no equivalent. Make it a directive',
};

/** With whether each is told of the escaping. */
const PLUGINS = new Map<string, [Helper, boolean]>([
  ['date', [helpers.datePlugin, false]],
  ['table', [helpers.tablePlugin, false]],
  ['Math', [helpers.mathPlugin, false]],
  ['format', [helpers.formatPlugin, true]],
  ['url', [helpers.urlPlugin, true]],
  ['html', [helpers.htmlPlugin, true]],
]);

/** Whether evaluating it twice, or when it is not needed, does no harm. */
export function isHarmless(node: Expression): boolean {
  let result = true;
  walk<Expression>(node, (part) => {
    if (part.kind === 'member') {
      result &&= !part.args && !['pop', 'shift', 'splice'].includes(fixedText(part.key) ?? '');
    } else if (part.kind === 'operation') result &&= !['/', '%', 'div'].includes(part.operator);
    else result &&= !['call', 'embed', 'filtered', 'capture'].includes(part.kind);
  });
  return result;
}

export abstract class ExpressionLowering extends VariableLowering {
  protected override truth(value: Value): Value {
    return call(helpers.isTrue, value);
  }

  protected definite(node: Expression): Value {
    if (node.kind === 'conditional') {
      const test = this.test(node.test);
      return build.choose(
        node.at,
        test,
        this.definite(node.whenTrue),
        this.definite(node.whenFalse),
      );
    }
    const value = this.value(node);
    const isRead = ['name', 'call', 'indirect', 'member', 'logical'].includes(node.kind);
    const isSettled =
      value.kind === 'loop' ||
      (value.kind === 'literal' && value.value !== null) ||
      (value.kind === 'call' && value.helper === helpers.orIfFalse);
    if (!isRead || isSettled) return value;
    // What a call gives may be a function, which must not be called in its turn.
    const isCall = 'args' in node && node.args !== undefined;
    return isCall ? build.fallback(value, literal('')) : call(helpers.orEmpty, value);
  }

  protected override value(node: Expression): Value {
    const advice = WITHOUT_EQUIVALENT[node.kind];
    if (advice) throw new NoEquivalent(advice);
    switch (node.kind) {
      case 'name':
        return this.variable(node.name, undefined, node.at);
      case 'call':
        return this.variable(node.name, node.args, node.at);
      case 'indirect':
        return this.indirect(node);
      case 'member':
        return this.member(node);
      case 'operation':
        return this.operation(node);
      case 'logical':
        return this.logical(node);
      case 'list':
        return { kind: 'list', items: node.items.map((item) => this.definite(item)) };
      case 'hash':
        return this.hash(node);
      case 'plugin':
        return this.plugin(node);
      case 'embed': {
        const args = node.args.map((one) => this.definite(one));
        return { kind: 'embed', component: this.value(node.component), args };
      }
      default:
        return super.value(node);
    }
  }

  private operation({ operator, operands }: Operation): Value {
    const values = operands.map((operand) => this.value(operand));
    const helper = OPERATORS[operator === '!=' ? '==' : operator];
    if (!helper) return call(this.pass.escapes ? helpers.appendHtml : helpers.append, ...values);
    const [left, right] = operands;
    if (left?.kind === 'name' && right) this.learnValues(left.name, right);
    const isFixed = operands.some(({ kind }) => kind === 'literal');
    const samples = isFixed ? [] : operands.flatMap((operand) => this.knownValues(operand));
    const result = { ...call(helper, ...values), samples };
    return operator === '!=' ? build.not(result) : result;
  }

  private logical(node: Logical): Value {
    const { operator, left, right, at } = node;
    if (operator === 'or' && isHarmless(right)) {
      return call(helpers.orIfFalse, this.value(left), this.value(right));
    }
    let changes = false;
    walk<Expression>(left, (part) => {
      const key = part.kind === 'member' && fixedText(part.key);
      changes ||= part.kind === 'embed' || key === 'pop' || key === 'shift' || key === 'splice';
    });
    if (changes)
      throw new NoEquivalent('This would be evaluated twice. Assign it to a variable first');
    return super.value({ ...node, at: { ...at, offset: at.offset + 1 } });
  }

  private hash({ entries }: Hash): Value {
    const names = entries.map(({ key }) => fixedText(key));
    if (names.some((name) => name === undefined || name.startsWith('__'))) {
      const items = entries.flatMap(({ key, value }) => [this.value(key), this.definite(value)]);
      return call(helpers.hashOf, { kind: 'list', items });
    }
    const values = entries.map(({ value }, at) => ({
      name: `${names[at]}`,
      value: this.definite(value),
    }));
    return { kind: 'hash', entries: values };
  }

  private plugin(node: Plugin): Value {
    const name = fixedText(node.name) ?? '';
    const { PLUGINS: own } = this.pass.options;
    const isOwn = Object.hasOwn(own, name) || Object.hasOwn(own, name.toLowerCase());
    const [helper, takesEscaping] = PLUGINS.get(name) ?? PLUGINS.get(name.toLowerCase()) ?? [];
    if (!helper || isOwn) {
      throw new NoEquivalent(`The plugin "${name}" has no equivalent. Use helpers in its place`);
    }
    const args = node.args.map((one) => this.definite(one));
    return call(helper, ...(takesEscaping ? [literal(this.pass.escapes)] : []), ...args);
  }
}
