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
import { allSteps, allValues } from '../portable/traverse.js';
import { asHelperCall, targetHelpers } from './helpers.js';
import { type Piece, Printer } from './printer.js';
import type { Target } from './target.js';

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

  protected join(pieces: readonly Piece[]): string {
    const textAt = (index: number): string => (pieces[index]?.isText ? pieces[index].content : '');
    return pieces
      .map(({ isText, content }, index) =>
        isText ? protectedText(content) : keptApart(content, textAt(index - 1), textAt(index + 1)),
      )
      .join('');
  }

  protected comment(text: string): void {
    this.tag(`{{!-- ${text.trim().replace(/--(~?\}\})/g, '-- $1')} --}}`);
  }

  protected printValue(step: PrintStep): void {
    const printed = this.resolved(this.printed(step));
    // Raw numbers side by side would be added up, and a lone literal would be read as a name.
    const needsText = printed.kind === 'literal' || (!step.escape && printed.kind !== 'call');
    const value =
      needsText && printed.kind !== 'embed' ? call(targetHelpers.asText, printed) : printed;
    const code = this.value(value).replace(/^\((.*)\)$/s, '$1');
    this.tag(step.escape || value.kind === 'embed' ? `{{${code}}}` : `{{{${code}}}}`);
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

  protected include({ source, bindings }: IncludeStep): void {
    const path = this.job.pathOf(source).replace(/\.hbs$/, '');
    const words = [
      /^[A-Za-z_][\w/-]*$/.test(path) && !KEYWORDS.includes(path) ? path : this.quoted(path),
    ];
    if (this.loops.length > 0) words.push(this.params());
    for (const { name, value } of bindings)
      words.push(`${this.segment(name)}=${this.value(value)}`);
    this.tag(`{{> ${words.join(' ')}}}`);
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
        return this.nameOf(value.binding);
      case 'field':
        return this.field(value.object, value.name);
      case 'loop':
        return this.loopFact(value);
      case 'call':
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
  helperAdapter: targetHelpers.withoutOptions,
  print: (job) => new HandlebarsPrinter(job, 'Handlebars').print(),
};
