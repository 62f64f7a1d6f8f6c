import { call, literal } from '../portable/build.js';
import type { Binding, Entry, Helper, HelperCall, LoopFact, Value } from '../portable/form.js';
import { isIdentifier } from '../portable/names.js';
import { OPERATORS, spread, targetHelpers } from './helpers.js';
import { Printer } from './printer.js';

const LOOSE: unknown[] = ['choose', 'fallback', ...OPERATORS];

/** The printer of a target whose values are JavaScript expressions. */
export abstract class JavaScriptPrinter extends Printer {
  /** Output of macros that is written where it is used. */
  protected readonly expansions = new Map<Binding, string>();

  protected abstract params(): string;
  protected abstract local(name: string): string;
  protected abstract loopFact(value: LoopFact): string;

  protected helper(helper: Helper): string {
    return this.job.helpers.nameOf(helper);
  }

  protected list(values: readonly Value[]): string {
    return values.map((value) => this.value(value)).join(', ');
  }

  protected entries(entries: readonly Entry[]): string[] {
    const keyOf = (name: string): string => {
      if (name === '__proto__') return '["__proto__"]';
      return isIdentifier(name) ? name : JSON.stringify(name);
    };
    return entries.map(({ name, value }) => `${keyOf(name)}: ${this.value(value)}`);
  }

  protected operand(value: Value): string {
    const own = this.resolved(value);
    return LOOSE.includes(this.syntaxOf(own) ?? own.kind)
      ? `(${this.value(value)})`
      : this.value(value);
  }

  protected field(object: Value, name: string): string {
    if (name in Object.prototype)
      return this.value(call(targetHelpers.fieldOf, object, literal(name)));
    const mayBeMissing = object.kind !== 'params';
    const key = isIdentifier(name) ? name : `[${JSON.stringify(name)}]`;
    const dot = isIdentifier(name) ? '.' : '';
    return `${this.operand(object)}${mayBeMissing ? '?.' : dot}${key}`;
  }

  private helperCall(value: HelperCall): string {
    const [first, second, ...rest] = value.args as [Value, Value, ...Value[]];
    const syntax = this.syntaxOf(value);
    const member = (): string =>
      this.field(first, second.kind === 'literal' ? `${second.value}` : '');
    if (syntax === 'field') return member();
    if (syntax === 'method') return `${member()}(${this.list(rest)})`;
    if (syntax === 'methodIfAny')
      return `(${this.operand(first)} ? ${member()}(${this.list(rest)}) : "")`;
    if (syntax === 'call') return `${this.value(first)}(${this.list(value.args.slice(1))})`;
    if (!OPERATORS.some((one) => one === syntax))
      return `${this.helper(value.helper)}(${this.list(value.args)})`;
    const operator = syntax === 'and' ? '&&' : syntax === 'or' ? '||' : syntax;
    return `${this.operand(first)} ${operator} ${this.operand(second)}`;
  }

  protected value(given: Value): string {
    const value = this.resolved(given);
    switch (value.kind) {
      case 'literal':
        return typeof value.value === 'string' ? JSON.stringify(value.value) : `${value.value}`;
      case 'param':
        return this.field({ kind: 'params' }, value.name);
      case 'params':
        return this.params();
      case 'local':
        return this.expansions.get(value.binding) ?? this.local(this.nameOf(value.binding));
      case 'field':
        return this.field(value.object, value.name);
      case 'loop':
        return this.loopFact(value);
      case 'call':
        return this.helperCall(value);
      case 'not':
        return `!${this.operand(value.operand)}`;
      case 'and':
      case 'or': {
        const side = (operand: Value): string =>
          operand.kind === value.kind ? this.value(operand) : this.operand(operand);
        return `${side(value.left)} ${value.kind === 'and' ? '&&' : '||'} ${side(value.right)}`;
      }
      case 'choose':
        return `${this.operand(value.test)} ? ${this.operand(value.whenTrue)} : ${this.operand(value.whenFalse)}`;
      case 'fallback': {
        const { otherwise } = value;
        const rest =
          otherwise.kind === 'fallback' ? this.value(otherwise) : this.operand(otherwise);
        return `${this.operand(value.value)} ?? ${rest}`;
      }
      case 'list':
        return `[${spread(
          value.items.map((item) => this.value(item)),
          value.margin,
        )}]`;
      case 'hash':
        return value.entries.length === 0
          ? '{}'
          : `{${spread(this.entries(value.entries), value.margin, ' ')}}`;
      case 'embed':
        return `embed(${this.list([value.component, ...value.args])})`;
      case 'expand':
        return `${this.nameOf(value.macro)}(${this.list(value.args)})`;
    }
  }
}
