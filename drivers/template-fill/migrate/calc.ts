import type {
  Call,
  Conditional,
  Expression,
  Logical,
  Operation,
  Position,
} from '../../../src/compiler/tree.js';
import * as build from '../../../src/migrate/portable/build.js';
import {
  type Binding,
  type Entry,
  NoEquivalent,
  type Step,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { Lowering } from '../../../src/migrate/portable/lowering.js';
import { holdsMarkup } from '../../../src/perl/formats.js';
import { localeNamed } from '../../../src/perl/locales.js';
import type TemplateFillDriver from '../driver.js';
import { STYLED_OPERATORS } from '../runtime/operators.js';
import { operatorHelper, reportHelpers } from './helpers.js';

const { call, commonHelpers, literal } = build;

const COUNTERS = ['PageNo', 'PageLineNo', 'ParaOnPage', 'ParaTotal'];
const GIVE_LISTS = [',', 'split', 'localtime'];
const JOIN_TEXTS = ['.', 'join', 'printf'];
const TAKE_TIMES = ['@time', 'localtime'];
/** Times in winter and in summer, for the proof. */
const SOME_TIMES = [1_104_678_245, 1_720_000_000];

function mayBeList(node: Expression): boolean {
  if (node.kind === 'conditional') return mayBeList(node.whenTrue) || mayBeList(node.whenFalse);
  if (node.kind === 'operation') return GIVE_LISTS.includes(node.operator);
  return !['literal', 'logical', 'embed'].includes(node.kind);
}

function alwaysHasValue(node: Expression): boolean {
  if (node.kind === 'operation') return node.operator === 'defined';
  return node.kind === 'embed' || (node.kind === 'literal' && node.value !== undefined);
}

/** Lowers expressions. What they assign, or use twice, becomes steps that go before their own. */
export class CalcLowering extends Lowering {
  /** The counters that are read. Each has the value of a first paragraph on a first page. */
  readonly counters = new Map<string, { binding: Binding; at: Position }>();
  readsNow = false;
  protected lineNumber = 1;
  private before: Step[] = [];
  private lastTemporary = 0;

  constructor(
    protected readonly driver: TemplateFillDriver,
    private readonly locale: string | undefined,
  ) {
    super();
  }

  /** The steps that have to run first, and the result of `lower`. */
  protected collecting<Result>(lower: () => Result): [Step[], Result] {
    const outer = this.before;
    this.before = [];
    try {
      return [this.before, lower()];
    } finally {
      this.before = outer;
    }
  }

  protected override value(node: Expression): Value {
    switch (node.kind) {
      case 'name':
        return this.variable(node.name, node.at);
      case 'report-tagged-name':
        throw new NoEquivalent(
          `"${node.tag}.${node.name}" reads another paragraph of the report. Pass it as a param`,
        );
      case 'report-assign': {
        const value = this.held(this.value(node.value), node.at, 'assigned', true);
        this.assign(node.at, node.names, node.value, value);
        return value;
      }
      case 'operation':
        return this.operation(node);
      case 'logical':
        return this.logical(node);
      case 'conditional':
        return this.conditional(node);
      case 'call':
        return this.helperCall(node);
      default:
        return super.value(node);
    }
  }

  protected assign(at: Position, names: readonly string[], node: Expression, value: Value): void {
    for (const [index, name] of names.entries()) {
      if (COUNTERS.includes(name)) {
        throw new NoEquivalent(`"${name}" counts the pages of a report. Count in the application`);
      }
      const item =
        names.length > 1 ? call(reportHelpers.itemAt, value, literal(index)) : scalar(node, value);
      this.before.push({ kind: 'assign', at, name, value: item });
    }
  }

  /** The `TextStyle` argument of a helper, where it is not the default one. */
  protected style(isHtml: boolean): Value[] {
    const entries: Entry[] = [];
    if (this.locale && localeNamed(this.locale) !== localeNamed('C')) {
      entries.push({ name: 'locale', value: literal(this.locale) });
    }
    if (isHtml) entries.push({ name: 'html', value: literal(true) });
    return entries.length > 0 ? [{ kind: 'hash', entries }] : [];
  }

  /** Whether an operation keeps markup of the template's own from being escaped. */
  protected sparesMarkup(node: Expression): boolean {
    if (node.kind !== 'operation' || this.driver.escape !== 'html') return false;
    const format = ['format', '@time'].includes(node.operator) ? node.operands[1] : undefined;
    return format?.kind === 'literal' && holdsMarkup(String(format.value));
  }

  private variable(name: string, at: Position): Value {
    this.readsNow ||= name === 'Now';
    if (!COUNTERS.includes(name)) return build.param(name);
    const counter = this.counters.get(name) ?? { binding: { hint: name }, at };
    this.counters.set(name, counter);
    const start = build.local(counter.binding);
    if (name !== 'PageLineNo' || this.lineNumber === 1) return start;
    return call(operatorHelper('+'), start, literal(this.lineNumber - 1));
  }

  /** A value that can be used twice. A variable is one, unless it is about to be assigned. */
  private held(value: Value, at: Position, hint: string, isAssigning = false): Value {
    const isPlain = ['literal', 'local'].includes(value.kind);
    if (isPlain || (value.kind === 'param' && !isAssigning)) return value;
    const binding = { hint };
    this.before.push({ kind: 'let', at, binding, value });
    return build.local(binding);
  }

  private operation(node: Operation): Value {
    const { operator } = node;
    const operands = node.operands.map((operand) => this.value(operand));
    const [first] = operands;
    if (operator === 'unary -' && first?.kind === 'literal' && typeof first.value === 'number') {
      return literal(0 - first.value);
    }
    const joinsHtml = this.driver.escape === 'html' && JOIN_TEXTS.includes(operator);
    const isStyled = Object.hasOwn(STYLED_OPERATORS, operator);
    const style = isStyled ? this.style(joinsHtml || this.sparesMarkup(node)) : [];
    const result = call(operatorHelper(operator), ...operands, ...style);
    return TAKE_TIMES.includes(operator) ? { ...result, samples: SOME_TIMES } : result;
  }

  /** A choice in which only the side that is taken runs. */
  private choice(at: Position, test: Value, whenTrue: () => Value, whenFalse: () => Value): Value {
    const [trueSteps, trueValue] = this.collecting(whenTrue);
    const [falseSteps, falseValue] = this.collecting(whenFalse);
    if (trueSteps.length + falseSteps.length === 0) {
      return build.choose(at, test, trueValue, falseValue);
    }
    const name = `_choice${++this.lastTemporary}`;
    const ending = (value: Value): Step => ({ kind: 'assign', at, name, value });
    this.before.push(
      { kind: 'assign', at, name, value: literal(null) },
      build.when(at, test, [...trueSteps, ending(trueValue)], [...falseSteps, ending(falseValue)]),
    );
    return build.param(name);
  }

  /** `result`, or no value if one of `needed` has none. */
  private ifDefined(at: Position, needed: readonly Value[], result: () => Value): Value {
    if (needed.length === 0) return result();
    const test = needed
      .map((value): Value => call(commonHelpers.isDefined, value))
      .reduce(build.and);
    return this.choice(at, test, result, () => literal(null));
  }

  private conditional({ at, test, whenTrue, whenFalse }: Conditional): Value {
    const isSure = alwaysHasValue(test);
    const given = scalar(test, this.value(test));
    const condition = isSure ? given : this.held(given, at, 'condition');
    return this.ifDefined(test.at, isSure ? [] : [condition], () =>
      this.choice(
        at,
        this.truth(condition),
        () => this.value(whenTrue),
        () => this.value(whenFalse),
      ),
    );
  }

  private logical({ at, operator, left, right }: Logical): Value {
    const truthOf = (node: Expression): Value => call(reportHelpers.truthOf, this.value(node));
    const first = this.held(truthOf(left), at, 'truth');
    const goesOn =
      operator === 'and'
        ? this.truth(first)
        : build.and(call(commonHelpers.isDefined, first), build.not(this.truth(first)));
    return this.choice(
      at,
      goesOn,
      () => truthOf(right),
      () => first,
    );
  }

  private helperCall({ at, name, args }: Call): Value {
    const values = args.map((argument) => this.held(this.value(argument), at, 'argument'));
    const needed = values.filter((_, index) => !alwaysHasValue(args[index] as Expression));
    const helper = build.applicationHelper(name, this.driver.helpers[name]);
    return this.ifDefined(at, needed, () => build.fallback(call(helper, ...values), literal('')));
  }
}

function scalar(node: Expression, value: Value): Value {
  return mayBeList(node) ? call(reportHelpers.lastOf, value) : value;
}
