import { call, literal } from '../portable/build.js';
import type { Entry, Helper, LoopFact, Value } from '../portable/form.js';
import { isIdentifier } from '../portable/names.js';
import { targetHelpers } from './helpers.js';
import { Printer } from './printer.js';

const LOOSE_KINDS = new Set<Value['kind']>(['and', 'or', 'choose', 'fallback']);

/** The printer of a target whose values are JavaScript expressions. */
export abstract class JavaScriptPrinter extends Printer {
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
    return LOOSE_KINDS.has(this.resolved(value).kind)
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
        return this.local(this.nameOf(value.binding));
      case 'field':
        return this.field(value.object, value.name);
      case 'loop':
        return this.loopFact(value);
      case 'call':
        return `${this.helper(value.helper)}(${this.list(value.args)})`;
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
        return `[${this.list(value.items)}]`;
      case 'hash':
        return `{ ${this.entries(value.entries).join(', ')} }`;
      case 'embed':
        return `embed(${this.list([value.component, ...value.args])})`;
      case 'expand':
        return `${this.nameOf(value.macro)}(${this.list(value.args)})`;
    }
  }
}
