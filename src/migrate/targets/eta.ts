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
import { JavaScriptPrinter } from './javascript.js';
import type { Piece } from './printer.js';
import type { Target } from './target.js';

const RESERVED = `it options include includeAsync layout output capture captureAsync block
  blockAsync embed`.split(/\s+/);

class EtaPrinter extends JavaScriptPrinter {
  /** The names of the index and the list, for each loop whose body asks where it is. */
  private readonly counted = new Map<Binding, { index: string; list: string }>();

  override print(): string {
    // Stock Eta hands a page the caller's own object.
    if (allSteps(this.job.steps).some(({ kind }) => kind === 'assign'))
      this.code('it = { ...it };');
    return super.print();
  }

  /** Eta turns every line ending in text into LF. */
  protected join(pieces: readonly Piece[]): string {
    const protect = (text: string): string =>
      text.replace(/<%|\r/g, (syntax) => `<%~ ${JSON.stringify(syntax)} %>`);
    return pieces.map(({ isText, content }) => (isText ? protect(content) : content)).join('');
  }

  protected comment(text: string): void {
    this.code(`/* ${text.trim().replaceAll('*/', '* /')} */`);
  }

  protected printValue(step: PrintStep): void {
    const value = this.printed(step);
    // Stock Eta prints the words "null" and "undefined".
    const mayBeMissing = value !== step.value && value.kind !== 'loop';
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
    const items = this.value(isSure ? step.list : fallback(step.list, { kind: 'list', items: [] }));
    this.inLoop(step, (item) => {
      if (allValues(step.body).some((value) => value.kind === 'loop' && value.item === step.item)) {
        const [index, list] = [this.newName(`${item}Index`), this.newName(`${item}List`)];
        this.counted.set(step.item, { index, list });
        this.code(
          `const ${list} = ${items}; for (const [${index}, ${item}] of ${list}.entries()) {`,
        );
      } else {
        this.code(`for (const ${item} of ${items}) {`);
      }
      this.steps(step.body);
      this.code('}');
    });
  }

  protected include({ source, bindings }: IncludeStep): void {
    const path = posix.relative(posix.dirname(this.job.file), this.job.pathOf(source));
    const name = JSON.stringify(path.startsWith('../') ? path : `./${path}`);
    const data =
      bindings.length > 0 ? `{ ${['...it', ...this.entries(bindings)].join(', ')} }` : 'it';
    this.tag(`<%~ include(${name}, ${data}) %>`);
  }

  protected override let({ binding, value }: Step & { kind: 'let' }): void {
    const code = this.value(value);
    this.code(`const ${this.nameOf(binding)} = ${code};`);
  }

  protected override capture({ binding, body }: Step & { kind: 'capture' }): void {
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
  print: (job) => new EtaPrinter(job, 'Eta').print(),
};
