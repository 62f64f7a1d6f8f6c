import { call, literal } from '../portable/build.js';
import type { Binding, HelperCall, LoopFact, Value } from '../portable/form.js';
import { isIdentifier } from '../portable/names.js';
import { alternativesOf, targetHelpers } from './helpers.js';
import { Printer } from './printer.js';

/** Words that cannot be read as a param. */
export const KEYWORDS =
  'true false none null and or not in is if else loop range cycler joiner embed';
const UNREADABLE = new Set(KEYWORDS.split(' '));

const LOOP_FACTS = {
  index: 'index0',
  number: 'index',
  length: 'length',
  first: 'first',
  last: 'last',
};
const STRING_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const LOOSE_KINDS = new Set<Value['kind']>(['not', 'and', 'or', 'choose']);

export function quoted(text: string): string {
  return `"${text.replace(/["\\\n\r\t]/g, (special) => STRING_ESCAPES[special] ?? `\\${special}`)}"`;
}

export function isVariable(name: string): boolean {
  return isIdentifier(name) && !UNREADABLE.has(name) && !(name in Object.prototype);
}

/** Helpers are written as filters, which no param can hide. */
export abstract class NunjucksExpressions extends Printer {
  /** Nunjucks has one `loop`, so an outer one is kept under a name of its own. */
  protected readonly outerLoops = new Map<Binding, string>();

  protected variable(name: string): string {
    if (isVariable(name)) return name;
    throw this.cannot(`set a variable named "${name}"`);
  }

  /** Nunjucks looks further out for a variable that is undefined. */
  protected neverUndefined(value: Value): string {
    const mayBeMissing = ['param', 'field', 'local', 'call'].includes(value.kind);
    return this.value(mayBeMissing ? call(targetHelpers.orElse, value, literal(null)) : value);
  }

  protected operand(value: Value): string {
    const isNegative =
      value.kind === 'literal' && typeof value.value === 'number' && value.value < 0;
    return LOOSE_KINDS.has(value.kind) || isNegative ? `(${this.value(value)})` : this.value(value);
  }

  protected list(values: readonly Value[]): string {
    return values.map((value) => this.value(value)).join(', ');
  }

  private helperCall({ helper, args: [first, ...rest] }: HelperCall): string {
    const name = this.job.helpers.nameOf(helper);
    if (!first) return `${name}()`;
    return `${this.operand(first)} | ${name}${rest.length > 0 ? `(${this.list(rest)})` : ''}`;
  }

  private field(object: Value, name: string): string {
    if (name in Object.prototype)
      return this.value(call(targetHelpers.fieldOf, object, literal(name)));
    const isPath = ['param', 'params', 'local', 'field'].includes(object.kind);
    const code = this.value(object);
    const base = isPath && !code.includes(' | ') ? code : `(${code})`;
    return isVariable(name) ? `${base}.${name}` : `${base}[${quoted(name)}]`;
  }

  private loopFact({ item, fact }: LoopFact): string {
    return `${this.loopsUpTo(item) === 0 ? 'loop' : this.outerLoops.get(item)}.${LOOP_FACTS[fact]}`;
  }

  protected value(value: Value): string {
    switch (value.kind) {
      case 'literal':
        if (typeof value.value === 'string') return quoted(value.value);
        return /e[-+]|Inf|NaN/.test(`${value.value}`)
          ? `("${value.value}" | float)`
          : `${value.value}`;
      case 'param':
        return isVariable(value.name) ? value.name : this.field({ kind: 'params' }, value.name);
      case 'params':
        return this.value(call(targetHelpers.allParams));
      case 'local':
        return this.nameOf(value.binding);
      case 'field':
        return this.field(value.object, value.name);
      case 'loop':
        return this.loopFact(value);
      case 'call':
        return this.helperCall(value);
      case 'not':
        return `not ${this.operand(value.operand)}`;
      case 'and':
      case 'or': {
        const side = (operand: Value): string =>
          operand.kind === value.kind || operand.kind === 'not'
            ? this.value(operand)
            : this.operand(operand);
        return `${side(value.left)} ${value.kind} ${side(value.right)}`;
      }
      case 'choose': {
        const [whenTrue, whenFalse] = [this.operand(value.whenTrue), this.operand(value.whenFalse)];
        const test =
          value.test.kind === 'choose' ? this.operand(value.test) : this.value(value.test);
        return `${whenTrue} if ${test} else ${whenFalse}`;
      }
      case 'fallback':
        return this.value(call(targetHelpers.orElse, ...alternativesOf(value)));
      case 'list':
        return `[${this.list(value.items)}]`;
      case 'hash':
        return `{ ${value.entries.map((entry) => `${quoted(entry.name)}: ${this.value(entry.value)}`).join(', ')} }`;
      case 'embed':
        return `embed(${this.list([value.component, ...value.args])})`;
      case 'expand':
        // A macro gives an object that only prints like a string.
        return `(${this.nameOf(value.macro)}(${this.list(value.args)}) ~ "")`;
    }
  }
}
