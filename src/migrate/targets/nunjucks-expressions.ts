import { call, literal } from '../portable/build.js';
import type { Binding, HelperCall, LoopFact, Margin, Syntax, Value } from '../portable/form.js';
import { isIdentifier } from '../portable/names.js';
import { alternativesOf, OPERATORS, spread, targetHelpers } from './helpers.js';
import { Printer } from './printer.js';
import type { PrintJob } from './target.js';

const SYNTAXES: readonly Syntax[] = [
  ...([
    'text',
    'markup',
    'truth',
    'presence',
    'items',
    'itself',
    'orEmpty',
    'unlessHidden',
  ] as const),
  ...(['field', 'method', 'methodIfAny', 'call'] as const),
  ...OPERATORS,
];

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
const LOOSE: unknown[] = ['not', 'choose', 'methodIfAny', ...OPERATORS];
const LONGEST_ON_ONE_LINE = 60;

export function quoted(text: string): string {
  const quote = text.includes('"') && !text.includes("'") ? "'" : '"';
  const keepsLines = text.length > LONGEST_ON_ONE_LINE;
  const escaped = text.replace(/["'\\\n\r\t]/g, (special) => {
    if (special === '\n' && keepsLines) return special;
    return (
      STRING_ESCAPES[special] ?? (special === quote || special === '\\' ? `\\${special}` : special)
    );
  });
  return quote + escaped + quote;
}

export function isVariable(name: string): boolean {
  return isIdentifier(name) && !UNREADABLE.has(name) && !(name in Object.prototype);
}

/** Helpers are written as filters, which no param can hide. */
export abstract class NunjucksExpressions extends Printer {
  /** Nunjucks has one `loop`, so an outer one is kept under a name of its own. */
  protected readonly outerLoops = new Map<Binding, string>();

  /** Output of macros that is written where it is used. */
  protected readonly expansions = new Map<Binding, string>();

  constructor(job: PrintJob) {
    super(job, 'Nunjucks', SYNTAXES);
  }

  protected variable(name: string): string {
    const alias = this.job.aliases.get(name) ?? name;
    if (isVariable(alias)) return alias;
    throw this.cannot(`set a variable named "${name}"`);
  }

  protected operand(given: Value): string {
    const value = this.resolved(given);
    const isNegative =
      value.kind === 'literal' && typeof value.value === 'number' && value.value < 0;
    return LOOSE.includes(this.formOf(value)) || isNegative
      ? `(${this.value(value)})`
      : this.value(value);
  }

  protected list(values: readonly Value[]): string {
    return values.map((value) => this.value(value)).join(', ');
  }

  /** A value of which only the truth matters. */
  protected test(given: Value): string {
    const value = this.asTest(given);
    if (value.kind !== 'and' && value.kind !== 'or') return this.value(value);
    const side = (operand: Value): string => {
      const own = this.asTest(operand);
      const isOther =
        ['and', 'or', 'choose'].includes(this.formOf(own)) && this.formOf(own) !== value.kind;
      return isOther ? `(${this.test(own)})` : this.test(own);
    };
    return `${side(value.left)} ${value.kind} ${side(value.right)}`;
  }

  private asTest(given: Value): Value {
    const value = this.resolved(given);
    if (value.kind !== 'call' || this.syntaxOf(value) !== 'methodIfAny') return value;
    return { kind: 'and', left: value.args[0] as Value, right: { ...value, syntax: 'method' } };
  }

  private formOf(value: Value): string {
    return this.syntaxOf(value) ?? value.kind;
  }

  private helperCall(value: HelperCall): string {
    const { helper, args } = value;
    const [first, second, ...rest] = args as [Value, Value, ...Value[]];
    const syntax = this.syntaxOf(value);
    const key = second?.kind === 'literal' ? `${second.value}` : '';
    if (syntax === 'field') return this.member(first, key);
    if (syntax === 'method') return `${this.member(first, key)}(${this.list(rest)})`;
    if (syntax === 'methodIfAny')
      return `${this.value({ ...value, syntax: 'method' })} if ${this.operand(first)}`;
    if (syntax === 'call') return `${this.value(first)}(${this.list(args.slice(1))})`;
    if (syntax === 'orEmpty') return `${this.operand(first)} | default("")`;
    if (syntax === 'and' || syntax === 'or') {
      const side = (one: Value): string =>
        this.formOf(this.resolved(one)) === syntax ? this.value(one) : this.operand(one);
      return `${side(first)} ${syntax} ${side(second)}`;
    }
    if (OPERATORS.some((one) => one === syntax))
      return `${this.operand(first)} ${syntax} ${this.operand(second)}`;
    const name = this.job.helpers.nameOf(helper);
    if (!first || helper.isFunction) return `${name}(${this.list(args)})`;
    return `${this.operand(first)} | ${name}${second ? `(${this.list(args.slice(1))})` : ''}`;
  }

  private field(object: Value, name: string): string {
    if (name in Object.prototype)
      return this.value(call(targetHelpers.fieldOf, object, literal(name)));
    return this.member(object, name);
  }

  private member(given: Value, name: string): string {
    const object = this.resolved(given);
    const isCall = object.kind === 'call' && (object.helper.isFunction || object.args.length === 0);
    const isPath =
      isCall ||
      ['param', 'params', 'local', 'field', 'method'].includes(this.formOf(object)) ||
      this.syntaxOf(object) === 'call';
    const code = this.value(object);
    const base = isPath && !/^[^(]* \| /.test(code) ? code : `(${code})`;
    if (/^(?:0|[1-9]\d*)$/.test(name)) return `${base}[${name}]`;
    return isVariable(name) ? `${base}.${name}` : `${base}[${quoted(name)}]`;
  }

  private negation(given: Value): string {
    const value = this.asTest(given);
    if (value.kind !== 'call' || this.syntaxOf(value) !== '==')
      return `not ${LOOSE.includes(this.formOf(value)) ? `(${this.test(value)})` : this.operand(value)}`;
    return value.args.map((one) => this.operand(one)).join(' != ');
  }

  private hash(
    entries: readonly { name: string; value: Value }[],
    margin: Margin | undefined,
  ): string {
    const pairs = entries.map(
      ({ name, value }) => `${isVariable(name) ? name : quoted(name)}: ${this.value(value)}`,
    );
    return pairs.length === 0 ? '{}' : `{${spread(pairs, margin, ' ')}}`;
  }

  private loopFact({ item, fact }: LoopFact): string {
    return `${this.loopsUpTo(item) === 0 ? 'loop' : this.outerLoops.get(item)}.${LOOP_FACTS[fact]}`;
  }

  protected value(given: Value): string {
    const value = this.resolved(given);
    switch (value.kind) {
      case 'literal':
        if (typeof value.value === 'string') return quoted(value.value);
        return /e[-+]|Inf|NaN/.test(`${value.value}`)
          ? `("${value.value}" | float)`
          : `${value.value}`;
      case 'param':
        if (this.job.aliases.has(value.name) || isVariable(value.name))
          return this.variable(value.name);
        return this.field({ kind: 'params' }, value.name);
      case 'params':
        return this.value(call(targetHelpers.allParams));
      case 'local':
        return this.expansions.get(value.binding) ?? this.nameOf(value.binding);
      case 'field':
        return this.field(value.object, value.name);
      case 'loop':
        return this.loopFact(value);
      case 'call':
        return this.helperCall(value);
      case 'not':
        return this.negation(value.operand);
      case 'and':
      case 'or':
        return this.test(value);
      case 'choose': {
        const test =
          this.resolved(value.test).kind === 'choose'
            ? this.operand(value.test)
            : this.test(value.test);
        const isEmpty = value.whenFalse.kind === 'literal' && value.whenFalse.value === '';
        return `${this.operand(value.whenTrue)} if ${test}${isEmpty ? '' : ` else ${this.operand(value.whenFalse)}`}`;
      }
      case 'fallback':
        return this.value(call(targetHelpers.orElse, ...alternativesOf(value)));
      case 'list':
        return `[${spread(
          value.items.map((item) => this.value(item)),
          value.margin,
        )}]`;
      case 'hash':
        return this.hash(value.entries, value.margin);
      case 'embed':
        return `embed(${this.list([value.component, ...value.args])})`;
      case 'expand':
        // A macro gives an object that only prints like a string.
        return `(${this.nameOf(value.macro)}(${this.list(value.args)}) ~ "")`;
    }
  }
}
