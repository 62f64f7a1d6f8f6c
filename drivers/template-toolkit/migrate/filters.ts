import type { Expression, Position, Print } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import * as build from '../../../src/migrate/portable/build.js';
import {
  type Binding,
  NoEquivalent,
  type Step,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { escapeHtml } from '../../../src/perl/escape.js';
import { toText } from '../../../src/perl/values.js';
import { type Filtered, fixedText } from '../parser/nodes.js';
import { ExpressionLowering } from './expressions.js';
import { FILTERS, helpers, type StandardFilter } from './helpers.js';
import { piecesOf } from './reach.js';
import { nameOf } from './usage.js';

const { call, literal, written } = build;

const WITHOUT_EQUIVALENT = 'eval evaltt perl evalperl redirect file stdout stderr'.split(' ');
const QUOTED_MARKUP_NOTE =
  'This quoted markup is escaped, as it was under escape: "html". If the application printed it as it stands, mark it as safe';

function isSpecial(node: Expression): boolean {
  return /[&<>"']/.test(fixedText(node) ?? '');
}

/** The text of a block that holds nothing else. */
function onlyText(node: Expression): string | undefined {
  if (node.kind !== 'capture' || !node.body.every((part) => part.kind === 'text')) return undefined;
  return node.body.map(({ text }) => text).join('');
}

/** Filters, captures and printing, which have to know what is markup. */
export abstract class FilterLowering extends ExpressionLowering {
  /** Steps that have to go before the statement that is being lowered. */
  protected preparations: Step[] = [];
  /** Whether the output at this point goes to a filter, which may tell one entity from another. */
  private isFiltered = false;

  /** Lowers what is not printed as it stands. */
  protected asInput<Result>(lower: () => Result): Result {
    const { isFiltered } = this;
    this.isFiltered = true;
    const result = lower();
    this.isFiltered = isFiltered;
    return result;
  }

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

  /** What `lower` gives or, if it finds no equivalent, nothing. So the statement is still converted. */
  protected orNothing(at: Position, lower: () => Value): Value {
    try {
      return lower();
    } catch (thrown) {
      if (!(thrown instanceof NoEquivalent)) throw thrown;
      const [original = ''] = at.source.text.slice(at.offset).split(/\s*[-=~+]?%\]|\n/, 1);
      this.preparations.push({ kind: 'manual', at, advice: thrown.message, original });
      return literal(undefined);
    }
  }

  /** A value under a name, so that it can be used several times. */
  protected held(value: Value, hint: string, at: Position): Value {
    const binding = { hint };
    this.preparations.push({ kind: 'let', at, binding, value });
    return build.local(binding);
  }

  /** The output of some steps, as a value. */
  protected captured(
    body: readonly Step[],
    at: Position,
    binding: Binding = { hint: 'body' },
  ): Value {
    this.preparations.push({ kind: 'capture', at, binding, body });
    return call(this.survey.escapes ? helpers.markup : helpers.plain, build.local(binding));
  }

  protected override value(node: Expression): Value {
    if (node.kind === 'filtered') return this.filtered(node);
    if (node.kind !== 'capture') return super.value(node);
    const text = onlyText(node);
    if (text === undefined) return this.captured(this.steps(node.body), node.at);
    return this.survey.escapes
      ? call(helpers.trusted, literal(text))
      : literal(text === '0' ? 0 : text);
  }

  protected override print({ value, at }: Print): Step | Step[] {
    return this.printed(value, at, this.survey.escapes);
  }

  protected printed(node: Expression, at: Position, isEscaped: boolean): Step[] {
    const { escapes, application } = this.survey;
    const pieces = piecesOf(node);
    const isMixed = escapes && !isEscaped && this.mayBeMarkup(node);
    if (pieces.length > 1 && !isMixed)
      return pieces.flatMap((piece) => this.printed(piece, at, isEscaped));
    if (node.kind === 'literal') {
      const text = toText(node.value);
      if (escapes && isEscaped) this.noteQuotedMarkup(node);
      return [build.text(at, isEscaped ? escapeHtml(text) : text)];
    }
    if (node.kind === 'capture' && (escapes || !isEscaped)) return this.steps(node.body);
    if (node.kind === 'filtered' && node.args.length === 0 && !node.alias) {
      const name = fixedText(node.name) ?? '';
      if (application.isRaw(name)) return this.printed(node.input, at, isEscaped && !escapes);
      const isHtml =
        name === 'html' && this.standardFilter(node) && !this.isFiltered && isEscaped === escapes;
      if (isHtml && (!escapes || this.survey.makesText(node.input, this.file)))
        return this.printed(node.input, at, true);
    }
    if (escapes && isEscaped) this.noteQuotedMarkup(node);
    const value = this.value(node);
    if (value.kind === 'embed') return [build.print(at, value, false)];
    if (escapes && isEscaped && this.mayBeMarkup(node))
      return [build.print(at, written('markup', helpers.asHtml, value), false)];
    return [build.print(at, written('text', helpers.text, value), isEscaped)];
  }

  private noteQuotedMarkup(node: Expression): void {
    const isMarkup = /<\/?[a-z][^>]*>|\w="|&#?\w+;/i.test(fixedText(node) ?? '');
    if (isMarkup) this.note(node.at, QUOTED_MARKUP_NOTE);
    if (node.kind === 'logical') this.noteQuotedMarkup(node.right);
    if (node.kind === 'conditional')
      for (const one of [node.whenTrue, node.whenFalse]) this.noteQuotedMarkup(one);
  }

  /** Whether a helper may have made it markup, which only some engines can be told. */
  private mayBeMarkup(node: Expression): boolean {
    const { survey, file } = this;
    let result = false;
    walk<Expression>(node, (part) => {
      const name = nameOf(part) ?? '';
      if (part.kind === 'member') result ||= name === 'html' || name === 'xml';
      else if (name !== '')
        result ||=
          name === 'content' ||
          survey.originsOf(name, file).some(([, one]) => !one.isItem) ||
          survey.reach.macrosNamed(name, file).length > 0;
      result ||= ['filtered', 'capture', 'embed'].includes(part.kind);
    });
    return result;
  }

  private standardFilter(node: Filtered): StandardFilter | undefined {
    const name = fixedText(node.name) ?? '';
    return Object.hasOwn(this.survey.options.FILTERS, name) ? undefined : FILTERS.get(name);
  }

  private filtered(node: Filtered): Value {
    const { escapes, application, options } = this.survey;
    const name = fixedText(node.name);
    const standard = this.standardFilter(node);
    const args = node.args.map((one, index) => {
      const value = this.argument(one, node);
      const isInserted = standard ? index === standard.inserted : true;
      return escapes && isInserted && isSpecial(one) ? call(helpers.asWritten, value) : value;
    });
    const input = this.asInput(() => this.orNothing(node.input.at, () => this.value(node.input)));
    if (name === undefined || node.alias) {
      throw new NoEquivalent(
        'A filter in a variable, or with an alias, has no equivalent. Call it by its name',
      );
    }
    if (application.isPluginFilter(name))
      return call(helpers.pluginFilter, input, literal(name), ...args);
    if (standard) return call((escapes && standard.makesMarkup) || standard.plain, input, ...args);
    if (args.length === 0 && application.isRaw(name))
      return call(escapes ? helpers.trusted : helpers.plain, input);
    if (!Object.hasOwn(options.FILTERS, name) && WITHOUT_EQUIVALENT.includes(name)) {
      throw new NoEquivalent(
        `The filter "${name}" has no equivalent. Do its work in the application`,
      );
    }
    const builtIn = !Object.hasOwn(options.FILTERS, name) && application.builtIn(name);
    if (builtIn) return call(builtIn, ...[...args, input].map((one) => this.forCore(one)));
    return call(application.filter(name), input, ...args);
  }

  /** Arguments are evaluated before a block, which may assign to what they read. */
  private argument(node: Expression, { input, at }: Filtered): Value {
    let assigns = false;
    walk<{ kind: string }>(input, ({ kind }) => {
      assigns ||= ['assign', 'setPath', 'invoke', 'loop'].includes(kind);
    });
    const value = this.value(node);
    return assigns && node.kind !== 'literal' ? this.held(value, 'argument', at) : value;
  }
}
