import { posix } from 'node:path';
import { fallback, literal } from '../portable/build.js';
import type {
  Binding,
  EachStep,
  IfStep,
  IncludeStep,
  LoopFact,
  MacroStep,
  PrintStep,
  Step,
} from '../portable/form.js';
import { allSteps, allValues } from '../portable/traverse.js';
import { OPERATORS } from './helpers.js';
import { JavaScriptPrinter } from './javascript.js';
import type { PrintJob, Target } from './target.js';
import { joinTrimmed, type Piece } from './trimming.js';

const RESERVED = `it options include includeAsync layout output capture captureAsync block
  blockAsync embed`.split(/\s+/);

class EtaPrinter extends JavaScriptPrinter {
  /** The names of the index and the list, for each loop whose body asks where it is. */
  private readonly counted = new Map<Binding, { index: string; list: string }>();

  constructor(job: PrintJob) {
    const syntaxes = [
      'text',
      'truth',
      'presence',
      'itself',
      'unlessHidden',
      'field',
      'method',
      'methodIfAny',
      'call',
    ] as const;
    // A param is a key of `it`, which no local can hide.
    super(job, 'Eta', [...syntaxes, ...OPERATORS], RESERVED);
  }

  override print(): string {
    // Stock Eta hands a page the caller's own object.
    if (allSteps(this.job.steps).some(({ kind }) => kind === 'assign' || kind === 'define'))
      this.code('it = { ...it };');
    return super.print();
  }

  /** Eta turns every line ending in text into LF. */
  protected join(pieces: readonly Piece[]): string {
    const protect = (text: string): string =>
      text.replace(/<%|\r/g, (syntax) => `<%~ ${JSON.stringify(syntax)} %>`);
    return joinTrimmed(pieces, {
      protect,
      trimBefore: (tag) => `<%_${tag.slice(2)}`,
      trimAfter: (tag) => `${tag.slice(0, -2)}_%>`,
      trimLineBreak: (tag) => `${tag.slice(0, -2)}-%>`,
      stop: '<% %>',
    }).join('');
  }

  protected comment(text: string): void {
    this.code(`/* ${text.trim().replaceAll('*/', '* /')} */`);
  }

  protected printValue(step: PrintStep): void {
    const value = this.printed(step);
    // Stock Eta prints the words "null" and "undefined".
    const mayBeMissing = value !== step.value && value.kind !== 'loop' && value.kind !== 'literal';
    const code = this.value(mayBeMissing ? fallback(value, literal('')) : value);
    this.tag(`<%${step.escape ? '=' : '~'} ${code} %>`);
  }

  protected condition({ cases, otherwise }: IfStep): void {
    for (const [index, { test, body }] of cases.entries()) {
      this.code(`${index === 0 ? '' : '} else '}if (${this.value(test)}) {`);
      this.steps(body);
    }
    if (otherwise.length > 0) this.code('} else {');
    this.steps(otherwise);
    this.code('}');
  }

  protected each(step: EachStep): void {
    const isSure =
      step.list.kind === 'list' || (step.list.kind === 'call' && step.list.helper.role === 'list');
    const items = isSure ? this.value(step.list) : `${this.operand(step.list)} || []`;
    this.inLoop(step, (item) => {
      if (allValues(step.body).some((value) => value.kind === 'loop' && value.item === step.item)) {
        const [index, list] = [this.newName(`${item}Index`), this.newName(`${item}List`)];
        this.counted.set(step.item, { index, list });
        this.code(
          `const ${list} = ${isSure ? items : `[...(${items})]`}; for (const [${index}, ${item}] of ${list}.entries()) {`,
        );
      } else {
        this.code(`for (const ${item} of ${items}) {`);
      }
      this.steps(step.body);
      this.code('}');
    });
  }

  protected include(step: IncludeStep): void {
    const { computed, isOptional } = step;
    const [name] = computed?.choices.size === 0 && isOptional ? this.job.newName(computed) : [];
    if (name?.kind === 'literal' && computed?.pieces.length === 1)
      this.comment(`Include ${name.value} here, if you add that file`);
    else this.tag(`<%~ ${this.included(step)} %>`);
  }

  private included({ source, bindings, part, computed, isOptional }: IncludeStep): string {
    const data = `{ ${['...it', ...this.entries(bindings)].join(', ')} }`;
    if (part?.macro) {
      this.job.routineOf(source);
      const macro = this.value({ kind: 'param', name: part.macro });
      return isOptional ? `${macro}?.(${data}) ?? ""` : `${macro}(${data})`;
    }
    if (computed && isOptional) throw this.cannot('include a file only if it is there');
    const pieces = computed && this.job.newName(computed).map((one) => this.operand(one));
    const path = pieces
      ? ''
      : posix.relative(posix.dirname(this.job.file), this.job.pathOf(source));
    const name = pieces
      ? ['"/"', ...pieces].join(' + ').replace('" + "', '')
      : JSON.stringify(path.startsWith('../') ? path : `./${path}`);
    return `include(${name}, ${bindings.length > 0 ? data : 'it'})`;
  }

  protected override let({ binding, value }: Step & { kind: 'let' }): void {
    const code = this.value(value);
    this.code(`const ${this.nameOf(binding)} = ${code};`);
  }

  protected override capture({ binding, body }: Step & { kind: 'capture' }): void {
    const [only, other] = body.filter(({ kind }) => kind !== 'space');
    if (only?.kind === 'include' && only.part?.macro && !other) {
      this.expansions.set(binding, this.included(only));
      return;
    }
    this.code(`const ${this.nameOf(binding)} = capture(() => {`);
    this.steps(body);
    this.code('});');
  }

  protected override assign({ name, value }: Step & { kind: 'assign' }): void {
    if (name in Object.prototype) throw this.cannot(`set a variable named "${name}"`);
    this.code(`${this.value({ kind: 'param', name })} = ${this.value(value)};`);
  }

  protected override evaluate({ value }: Step & { kind: 'evaluate' }): void {
    this.code(`void (${this.value(value)});`);
  }

  protected override define({ part }: Step & { kind: 'define' }): void {
    this.code(`${this.value({ kind: 'param', name: `${part.macro}` })} = (it) => capture(() => {`);
    this.steps(this.job.routineOf(part.source).steps);
    this.code('});');
  }

  protected override macro({ macro, parameters, body }: MacroStep): void {
    const names = parameters.map((parameter) => this.nameOf(parameter));
    this.code(`const ${this.nameOf(macro)} = (${names.join(', ')}) => capture(() => {`);
    this.steps(body);
    this.code('});');
  }

  protected params(): string {
    return 'it';
  }

  protected local(name: string): string {
    return name;
  }

  protected loopFact({ item, fact }: LoopFact): string {
    const { index, list } = this.counted.get(item) as { index: string; list: string };
    return {
      index,
      number: `(${index} + 1)`,
      length: `${list}.length`,
      first: `(${index} === 0)`,
      last: `(${index} === ${list}.length - 1)`,
    }[fact];
  }

  private code(code: string): void {
    this.tag(`<% ${code} %>`);
  }
}

export const eta: Target = {
  extension: '.eta',
  reserved: RESERVED,
  // By default a tag takes the line break after it.
  options: { autoTrim: false },
  print: (job) => new EtaPrinter(job).print(),
};
