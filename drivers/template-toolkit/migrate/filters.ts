import type { RuntimeFunction } from '../../../src/compiler/generator/dialect.js';
import type { Expression, Position, Print } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import { SafeHtml } from '../../../src/core/driver-kit.js';
import * as build from '../../../src/migrate/portable/build.js';
import {
  type Helper,
  NoEquivalent,
  type Step,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { type Filtered, fixedText } from '../parser/nodes.js';
import { hasMarkup } from '../runtime/values/markup.js';
import { ExpressionLowering, isHarmless } from './expressions.js';
import { FILTERS, helpers, type StandardFilter } from './helpers.js';
import { expectsMarkup } from './scope.js';

const { call, literal } = build;

const WITHOUT_EQUIVALENT = [
  'eval',
  'evaltt',
  'perl',
  'evalperl',
  'redirect',
  'file',
  'stdout',
  'stderr',
];

function isSpecial(node: Expression): boolean {
  return /[&<>"']/.test(fixedText(node) ?? '');
}

/** The text of a block that holds nothing else. */
function onlyText(node: Expression): string | undefined {
  if (node.kind !== 'capture' || !node.body.every((part) => part.kind === 'text')) return undefined;
  return node.body.map(({ text }) => text).join('');
}

function hasTags(node: Expression): boolean {
  const written = fixedText(node) ?? onlyText(node);
  return written !== undefined && hasMarkup(new SafeHtml(written));
}

/** Filters, captures and printing, which have to know what is markup. */
export abstract class FilterLowering extends ExpressionLowering {
  /** Steps that have to go before the statement that is being lowered. */
  private preparations: Step[] = [];

  protected prepared(lower: () => Step | Step[]): Step[] {
    const outer = this.preparations;
    this.preparations = [];
    try {
      const steps = [lower()].flat();
      return [...this.preparations, ...steps];
    } finally {
      this.preparations = outer;
    }
  }

  /** A value under a name, so that it can be used several times. */
  protected held(value: Value, hint: string, at: Position): Value {
    const binding = { hint };
    this.preparations.push({ kind: 'let', at, binding, value });
    return build.local(binding);
  }

  /** The output of some steps, as a value. */
  protected captured(body: readonly Step[], at: Position): Value {
    const binding = { hint: 'body' };
    this.preparations.push({ kind: 'capture', at, binding, body });
    return this.asOutput(build.local(binding));
  }

  protected asOutput(value: Value): Value {
    return this.pass.escapes ? call(helpers.markup, value) : value;
  }

  protected override value(node: Expression): Value {
    if (node.kind === 'filtered') return this.filtered(node);
    if (node.kind !== 'capture') return super.value(node);
    const text = onlyText(node);
    if (text === undefined) return this.captured(this.steps(node.body), node.at);
    return this.pass.escapes ? call(helpers.trusted, literal(text)) : literal(text);
  }

  protected override print({ value: node, at }: Print): Step | Step[] {
    const value = this.value(node);
    if (value.kind === 'embed' || value.kind === 'expand') return build.print(at, value, false);
    if (this.isMarkup(node)) return build.print(at, value, false);
    if (this.mayBeMarkup(node)) return build.print(at, call(helpers.asHtml, value), false);
    const isText =
      node.kind === 'filtered'
        ? this.standardFilter(node)
        : value.kind === 'call' && value.helper === helpers.append;
    return build.print(at, isText ? value : call(helpers.text, value), this.pass.escapes);
  }

  /** A part does not know its callers, so any of its variables may. */
  protected mayHoldMarkup(name: string): boolean {
    return this.pass.around !== undefined || expectsMarkup(this.scope, name);
  }

  protected mayBeMarkup(node: Expression): boolean {
    if (!this.pass.escapes) return false;
    let result = false;
    walk<Expression>(node, (part) => {
      const name = part.kind === 'name' || part.kind === 'call' ? part.name : '';
      const key = part.kind === 'member' && fixedText(part.key);
      result ||= name !== '' && this.mayHoldMarkup(name);
      result ||= this.pass.macros.has(name) || this.isMarkup(part);
      result ||= key === 'html' || key === 'xml' || part.kind === 'embed' || part.kind === 'plugin';
    });
    return result;
  }

  private isMarkup(node: Expression): boolean {
    if (!this.pass.escapes) return false;
    if (node.kind !== 'filtered') return node.kind === 'capture';
    const filter = this.standardFilter(node);
    return filter?.makesMarkup !== undefined || (!filter?.makesText && this.isMarkup(node.input));
  }

  private standardFilter(node: Filtered): StandardFilter | undefined {
    const name = fixedText(node.name) ?? '';
    return Object.hasOwn(this.pass.options.FILTERS, name) ? undefined : FILTERS.get(name);
  }

  private filtered(node: Filtered): Value {
    const name = fixedText(node.name);
    if (name === undefined || node.alias) {
      throw new NoEquivalent(
        'A filter in a variable, or with an alias, has no equivalent. Call it by its name',
      );
    }
    const filter = this.standardFilter(node);
    if (!filter) return this.appFiltered(node, name);
    const { escapes } = this.pass;
    const args = node.args.map((one, index) => {
      const value = this.argument(one, node, (given) => this.value(given));
      return escapes && index === filter.inserted && isSpecial(one)
        ? call(helpers.asWritten, value)
        : value;
    });
    return call((escapes && filter.makesMarkup) || filter.plain, this.value(node.input), ...args);
  }

  /** Arguments are evaluated before a block, which may assign to what they read. */
  private argument(
    node: Expression,
    { input, at }: Filtered,
    lower: (node: Expression) => Value,
  ): Value {
    let assigns = false;
    walk<{ kind: string }>(input, ({ kind }) => {
      assigns ||= ['assign', 'setPath', 'invoke', 'loop'].includes(kind);
    });
    return assigns && node.kind !== 'literal'
      ? this.held(lower(node), 'argument', at)
      : lower(node);
  }

  private appFilter(name: string): { helper: Helper; takesValues: boolean } {
    const { options, driver } = this.pass;
    const own = Object.hasOwn(options.FILTERS, name) ? options.FILTERS[name] : undefined;
    if (Array.isArray(own)) {
      throw new NoEquivalent(
        `The filter "${name}" is a factory. Register it as a function of the text and the arguments`,
      );
    }
    if (!own && WITHOUT_EQUIVALENT.includes(name)) {
      throw new NoEquivalent(
        `The filter "${name}" has no equivalent. Do its work in the application`,
      );
    }
    const shared = own ? undefined : driver.helpers[name];
    if (shared) return { helper: build.applicationHelper(name, shared), takesValues: true };
    const path = ['drivers', driver.type, 'FILTERS', name];
    return {
      helper: build.applicationHelper(name, own as RuntimeFunction, path),
      takesValues: false,
    };
  }

  private appFiltered(node: Filtered, name: string): Value {
    const { helper, takesValues } = this.appFilter(name);
    const { input, at } = node;
    const isMarkup = this.isMarkup(input);
    const isBesideMarkup = !isMarkup && node.args.some((one) => this.mayBeMarkup(one));
    if (!isMarkup && !isBesideMarkup && !this.mayBeMarkup(input)) {
      const args = node.args.map((one) =>
        this.argument(one, node, (given) => this.definite(given)),
      );
      const value = takesValues ? this.definite(input) : this.value(input);
      const isText = takesValues || (value.kind === 'literal' && typeof value.value === 'string');
      return call(helper, isText ? value : call(helpers.plain, value), ...args);
    }
    const reusable = (one: Expression): Value => {
      const value = this.argument(one, node, (given) => this.value(given));
      const isReused = (!isMarkup || this.mayBeMarkup(one)) && !isHarmless(one);
      return isReused ? this.held(value, 'argument', at) : value;
    };
    const args = node.args.map((one) =>
      isSpecial(one) ? call(helpers.asWritten, this.value(one)) : reusable(one),
    );
    const own = this.value(input);
    const given = isBesideMarkup ? call(helpers.markupBeside, own, ...args) : own;
    const isReusable = input.kind === 'capture' || (isHarmless(input) && !isBesideMarkup);
    const value = isReusable ? given : this.held(given, 'input', at);
    if (!isMarkup) {
      const escaped = args.map((one) => call(helpers.escapedBeside, one, value));
      const result = call(helper, takesValues ? value : call(helpers.plain, value), ...escaped);
      return call(helpers.resultFor, result, value, ...args);
    }
    const text = onlyText(input);
    const escaped = node.args.map((one, index) =>
      one.kind === 'literal' ? this.value(one) : call(helpers.escaped, args[index] as Value),
    );
    const result = call(
      helper,
      text === undefined ? call(helpers.plain, value) : literal(text),
      ...escaped,
    );
    if ([input, ...node.args].some(hasTags)) return call(helpers.trusted, result);
    const witnesses = args.filter((_, index) => this.mayBeMarkup(node.args[index] as Expression));
    return call(helpers.filterResult, result, ...(text === undefined ? [value] : []), ...witnesses);
  }
}
