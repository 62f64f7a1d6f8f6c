import { call, literal } from '../portable/build.js';
import type {
  Binding,
  EachStep,
  HelperCall,
  IfStep,
  IncludeStep,
  LoopFact,
  PrintStep,
  Step,
  Value,
} from '../portable/form.js';
import { allSteps, allValues, partsOf } from '../portable/traverse.js';
import { asHelperCall, targetHelpers } from './helpers.js';
import { Printer } from './printer.js';
import type { PrintJob, Target } from './target.js';
import { joinTrimmed, keptLines, type Piece, standaloneTags, wantsTrimming } from './trimming.js';

const KEYWORDS = `as blockHelperMissing each else embed false helperMissing if log lookup null this
  true undefined unless with`.split(/\s+/);

function isPlainSegment(name: string): boolean {
  return /^[A-Za-z_][\w-]*$/.test(name) && !KEYWORDS.includes(name);
}

/** A brace or a backslash beside a tag would join it. A space that the tag trims keeps it apart. */
function keptApart(tag: string, before: string, after: string): string {
  const opened = /[{\\]$/.test(before) ? ` {{~${tag.slice(2)}` : tag;
  return after.startsWith('}') ? `${opened.slice(0, -2)}~}} ` : opened;
}

function protectedText(text: string): string {
  return text.replace(/\\?\{\{+/g, (braces) =>
    braces === '{{' || braces === '{{{' ? `\\${braces}` : [...braces].join(' {{~!~}} '),
  );
}

/** A path through null gives null here, which `orOuter` would take for a value. */
function argumentsOf({ helper, args }: HelperCall): readonly Value[] {
  const exactly = (value: Value): Value =>
    value.kind === 'field'
      ? call(targetHelpers.fieldOf, exactly(value.object), literal(value.name))
      : value;
  return helper === targetHelpers.orOuter ? args.with(0, exactly(args[0] as Value)) : args;
}

function readsParams(steps: readonly Step[]): boolean {
  const reads = allValues(steps).some(({ kind }) => kind === 'param' || kind === 'params');
  return reads || allSteps(steps).some(({ kind }) => kind === 'include');
}

class HandlebarsPrinter extends Printer {
  private readonly ownParams: Binding = { hint: 'params' };

  /** The items of the sections around this point. */
  private readonly sections: Binding[] = [];

  constructor(job: PrintJob) {
    super(job, 'Handlebars', ['text', 'presence', 'itself', 'unlessHidden', 'section', 'scoped']);
  }

  protected join(pieces: readonly Piece[]): string {
    const canStand = (tag: string): boolean =>
      !this.job.options.ignoreStandalone && /^\{\{~?(?:[#/!>]|else\b)/.test(tag);
    const standalone = standaloneTags(pieces, canStand);
    const parts = joinTrimmed(pieces, {
      protect: protectedText,
      trimBefore: (tag) => `{{~${tag.slice(2)}`,
      trimAfter: (tag) => `${tag.slice(0, -2)}~}}`,
      stop: '{{!}}',
      takesLineBreak: (tag) => standalone.has(tag),
      takesIndentation: (tag) => standalone.has(tag),
    });
    const tags = pieces.filter(({ kind }) => kind === 'tag');
    return keptLines(
      parts,
      (index) => canStand(parts[index] as string) && !standalone.has(tags[index >> 1] as Piece),
      (tag) => (tag.endsWith('~}}') ? `{{!}}${tag}` : `${tag}{{!}}`),
    )
      .map((part, index, all) =>
        index % 2 === 0
          ? part
          : keptApart(part, all[index - 1] as string, all[index + 1] as string),
      )
      .join('');
  }

  protected comment(text: string): void {
    this.tag(`{{!-- ${text.trim().replace(/--(~?\}\})/g, '-- $1')} --}}`);
  }

  protected printValue(step: PrintStep): void {
    const printed = this.resolved(this.printed(step));
    // Raw numbers side by side would be added up, and a lone literal would be read as a name.
    const isName = printed.kind !== 'call' || this.syntaxOf(printed) !== undefined;
    const needsText =
      printed.kind === 'literal' || (!step.escape && isName && this.isBesideRaw(step));
    const exact =
      step.value.kind === 'call' && step.value.helper.role === 'text' && !this.job.plainValues;
    const asText = exact ? step.value : call(targetHelpers.asText, printed);
    const value =
      needsText && printed.kind !== 'embed' ? { ...asText, syntax: undefined } : printed;
    const code = this.value(value).replace(/^\((.*)\)$/s, '$1');
    this.tag(step.escape || value.kind === 'embed' ? `{{${code}}}` : `{{{${code}}}}`);
  }

  /** Handlebars starts the output of a block with its first value, and adds the others with `+`. */
  private isBesideRaw(step: PrintStep): boolean {
    const bodies = [
      this.job.steps,
      ...allSteps(this.job.steps).flatMap((one) => partsOf(one).bodies),
    ];
    const body = bodies
      .find((one) => one.includes(step))
      ?.filter(({ kind }) => kind !== 'space' && kind !== 'comment');
    return !body
      ?.slice(0, body.indexOf(step))
      .some((one) => one.kind === 'text' && one.text !== '');
  }

  protected condition({ cases, otherwise }: IfStep): void {
    const headOf = (test: Value): [keyword: string, operand: string] =>
      test.kind === 'not' ? ['unless', this.value(test.operand)] : ['if', this.value(test)];
    for (const [index, { test, body }] of cases.entries()) {
      this.tag(`{{${index === 0 ? '#' : 'else '}${headOf(test).join(' ')}}}`);
      this.steps(body);
    }
    if (otherwise.length > 0) this.tag('{{else}}');
    this.steps(otherwise);
    this.tag(`{{/${cases[0]?.test.kind === 'not' ? 'unless' : 'if'}}}`);
  }

  protected each(step: EachStep): void {
    if (step.list.kind === 'call' && this.syntaxOf(step.list) === 'section') {
      const name = this.value(step.list.args[0] as Value);
      this.tag(`{{#${name}}}`);
      this.sections.push(step.item);
      this.steps(step.body);
      this.sections.pop();
      this.tag(`{{/${name}}}`);
      return;
    }
    const list = this.value(step.list);
    const namesParams = this.job.isRebound && this.loops.length === 0 && readsParams(step.body);
    if (namesParams) this.tag(`{{#with this as |${this.nameOf(this.ownParams)}|}}`);
    this.inLoop(step, (item) => {
      this.tag(`{{#each ${list} as |${item}|}}`);
      this.steps(step.body);
      this.tag('{{/each}}');
    });
    if (namesParams) this.tag('{{/with}}');
  }

  protected include(step: IncludeStep): void {
    const { bindings } = step;
    const path = this.pathOf(step).replace(/\.hbs$/, '');
    const words = [
      /^[A-Za-z_][\w/-]*$/.test(path) && !KEYWORDS.includes(path) ? path : this.quoted(path),
    ];
    if (this.loops.length > 0) words.push(this.params());
    // In a section, a partial finds its names as the section does.
    for (const { name, value } of this.sections.length > 0 ? [] : bindings)
      words.push(`${this.segment(name)}=${this.value(value)}`);
    this.tag(`{{> ${words.join(' ')}}}`, step.wasIndented);
  }

  /** In a partial `@root` is still the page's, and `../` skips a loop whose item equals the last. */
  private params(): string {
    if (this.loops.length === 0) return 'this';
    return this.job.isRebound ? this.nameOf(this.ownParams) : '@root';
  }

  private param(name: string): string {
    const params = this.params();
    if (params === 'this' && isPlainSegment(name) && !(name in Object.prototype)) return name;
    return this.field({ kind: 'params' }, name);
  }

  private segment(name: string): string {
    if (isPlainSegment(name)) return name;
    if (/[\]\\]/.test(name)) throw this.cannot(`name a param "${name}"`);
    return `[${name}]`;
  }

  private quoted(text: string): string {
    if (text.endsWith('\\')) throw this.cannot('write a string that ends in a backslash');
    return `"${text.replaceAll('"', '\\"')}"`;
  }

  private field(given: Value, name: string): string {
    if (name in Object.prototype)
      return this.value(call(targetHelpers.fieldOf, given, literal(name)));
    const object = this.value(given);
    const isPath = !/^["(\d-]/.test(object) && !/[\]\\]|^(?:this|\.\.?)$/.test(name);
    return isPath ? `${object}.${this.segment(name)}` : `(lookup ${object} ${this.quoted(name)})`;
  }

  private loopFact({ item, fact }: LoopFact): string {
    const depth = this.loopsUpTo(item);
    if (fact === 'length') return this.field((this.loops.at(-1 - depth) as EachStep).list, fact);
    const data = `@${'../'.repeat(depth)}${fact === 'number' ? 'index' : fact}`;
    return fact === 'number' ? `(${this.job.helpers.nameOf(targetHelpers.plusOne)} ${data})` : data;
  }

  private subexpression(name: string, args: readonly Value[]): string {
    return `(${[name, ...args.map((argument) => this.value(argument))].join(' ')})`;
  }

  private value(given: Value): string {
    const value = this.resolved(given);
    switch (value.kind) {
      case 'literal':
        if (typeof value.value !== 'string' && !/e[-+]/.test(`${value.value}`))
          return `${value.value}`;
        return this.quoted(`${value.value}`);
      case 'param':
        return this.param(value.name);
      case 'params':
        return this.params();
      case 'local':
        return this.sections.includes(value.binding) ? 'this' : this.nameOf(value.binding);
      case 'field':
        return this.field(value.object, value.name);
      case 'loop':
        return this.loopFact(value);
      case 'call':
        if (this.syntaxOf(value) === 'scoped' && value.args[1]?.kind === 'literal')
          return this.segment(`${value.args[1].value}`);
        return this.subexpression(this.job.helpers.nameOf(value.helper), argumentsOf(value));
      case 'embed':
        return this.subexpression('embed', [value.component, ...value.args]);
      case 'expand':
        throw this.cannot('call a macro');
      default:
        return this.value(asHelperCall(value));
    }
  }
}

export const handlebars: Target = {
  extension: '.hbs',
  reserved: KEYWORDS,
  // By default a block tag on a line of its own takes the line with it.
  options: { ignoreStandalone: true },
  optionsFor: (steps) => ({
    ignoreStandalone: !wantsTrimming(steps),
    ...(allValues(steps).some((value) => value.kind === 'call' && value.syntax === 'section') && {
      compat: true,
    }),
  }),
  knowsEmptyLists: true,
  hasSections: true,
  helperAdapter: targetHelpers.withoutOptions,
  print: (job) => new HandlebarsPrinter(job).print(),
};
