import { commonHelpers, literal } from '../portable/build.js';
import type {
  EachStep,
  IfStep,
  IncludeStep,
  LoopFact,
  PrintStep,
  Step,
  Value,
} from '../portable/form.js';
import { isIdentifier } from '../portable/names.js';
import { operandsOf, partsOf } from '../portable/traverse.js';
import { asHelperCall, targetHelpers } from './helpers.js';
import { Printer } from './printer.js';
import type { Target } from './target.js';
import { joinTrimmed, type Piece } from './trimming.js';

const KEYWORDS =
  'and cgiapp_embed embed eq false ge gt le lt ne not null or param sprintf this true'.split(' ');
const LOOP_VARIABLES = {
  index: '__index__',
  number: '__counter__',
  first: '__first__',
  last: '__last__',
};
const LOOSE_KINDS = new Set<Value['kind']>(['and', 'or', 'choose']);
const STRING_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** The name that native itself would resolve as this value does: row by row, then the params. */
function openName(value: Value, loops: readonly EachStep[]): string | undefined {
  const loop = loops.at(-1);
  if (!loop) return value.kind === 'param' ? value.name : undefined;
  const isChain =
    value.kind === 'fallback' || (value.kind === 'call' && value.helper === commonHelpers.orOuter);
  const [own, outer] = isChain ? operandsOf(value) : [];
  if (own?.kind !== 'field' || own.object.kind !== 'local' || own.object.binding !== loop.item) {
    return undefined;
  }
  return outer && openName(outer, loops.slice(0, -1)) === own.name ? own.name : undefined;
}

/** Whether the keys of rows can be left in sight, because they would hide nothing that is read. */
function fitsOpenScopes(steps: readonly Step[], loops: readonly EachStep[]): boolean {
  const fits = (value: Value): boolean => {
    if (openName(value, loops) !== undefined) return true;
    if (value.kind === 'loop') return value.item === loops.at(-1)?.item && value.fact !== 'length';
    return value.kind !== 'param' && operandsOf(value).every(fits);
  };
  const isPath = (value: Value): boolean =>
    openName(value, loops) !== undefined ||
    value.kind === 'local' ||
    (value.kind === 'field' && isIdentifier(value.name) && isPath(value.object));
  return steps.every((step) => {
    const { values, bodies } = partsOf(step);
    if (step.kind === 'let' || (step.kind === 'each' && !isPath(step.list))) return false;
    if (step.kind === 'include' && !step.body) return false;
    const inner = step.kind === 'each' ? [...loops, step] : loops;
    return values.every(fits) && bodies.every((body) => fitsOpenScopes(body, inner));
  });
}

class NativePrinter extends Printer {
  /** Whether the loops around go through `rowsOf`, whose rows hide no param. */
  private isWrapped = false;

  protected join(pieces: readonly Piece[]): string {
    return joinTrimmed(pieces, { protect: protectedText }).join('');
  }

  protected comment(text: string): void {
    this.tag(`<TMPL_IF EXPR="false">${protectedText(text.trim())}</TMPL_IF>`);
  }

  protected printValue(step: PrintStep): void {
    const value = this.printed(step);
    const isRaw = !step.escape && value.kind !== 'embed';
    this.tag(`<TMPL_VAR ${this.subject(value)}${isRaw ? ' ESCAPE=NONE' : ''}>`);
  }

  protected condition({ cases, otherwise }: IfStep): void {
    const isUnless = cases.length === 1 && cases[0]?.test.kind === 'not';
    for (const [index, { test, body }] of cases.entries()) {
      const keyword = index === 0 ? 'IF' : 'ELSIF';
      const isNegated = isUnless && test.kind === 'not';
      const subject = this.subject(tested(isNegated ? test.operand : test));
      this.tag(`<TMPL_${isNegated ? 'UNLESS' : keyword} ${subject}>`);
      this.steps(body);
    }
    if (otherwise.length > 0) this.tag('<TMPL_ELSE>');
    this.steps(otherwise);
    this.tag(`</TMPL_${isUnless ? 'UNLESS' : 'IF'}>`);
  }

  protected each(step: EachStep): void {
    if (this.loops.length === 0) this.isWrapped = !fitsOpenScopes([step], []);
    const list = this.value(step.list);
    this.inLoop(step, (item) => {
      const rows = (): string =>
        `${this.job.helpers.nameOf(targetHelpers.rowsOf)}(${list}, '${item}')`;
      this.tag(`<TMPL_LOOP ${this.isWrapped ? attribute(rows()) : `${list}:${item}`}>`);
      this.steps(step.body);
      this.tag('</TMPL_LOOP>');
    });
  }

  /** An include runs in the scope of its tag, and can be given nothing else. */
  protected include(step: IncludeStep): void {
    const isInSight = step.bindings.every(({ name, value }) => this.nameFor(value) === name);
    if (isInSight) this.tag(`<TMPL_INCLUDE "${this.pathOf(step)}">`);
    else this.inline(step);
  }

  private nameFor(value: Value): string | undefined {
    return openName(value, this.isWrapped ? [] : this.loops);
  }

  private subject(given: Value): string {
    const value = this.resolved(given);
    const name = this.nameFor(value);
    if (name !== undefined && /^[^"(.]+$/.test(name) && !KEYWORDS.includes(name)) {
      return /^\w+$/.test(name) ? name : `NAME="${name}"`;
    }
    const code = this.value(value);
    return /^[a-z_][\w.]*$/i.test(code) && value.kind !== 'literal' ? code : attribute(code);
  }

  private operand(value: Value): string {
    return LOOSE_KINDS.has(this.resolved(value).kind)
      ? `(${this.value(value)})`
      : this.value(value);
  }

  private loopFact({ item, fact }: LoopFact): string {
    const isOwn = fact !== 'length' && this.loopsUpTo(item) === 0;
    return isOwn ? LOOP_VARIABLES[fact] : `${this.nameOf(item)}Loop.${fact}`;
  }

  private callOf(name: string, args: readonly Value[]): string {
    return `${name}(${args.map((argument) => this.value(argument)).join(', ')})`;
  }

  private value(given: Value): string {
    const value = this.resolved(given);
    const name = this.nameFor(value);
    if (name !== undefined && /^[a-z_]\w*$/i.test(name) && !KEYWORDS.includes(name)) return name;
    if (name !== undefined) return this.callOf('param', [literal(name)]);
    switch (value.kind) {
      case 'literal':
        if (typeof value.value !== 'string') return `${value.value ?? null}`;
        if (value.value.includes('"')) {
          // The attribute's own quotes have no escape.
          const pieces = value.value.split('"').map((piece) => this.value(literal(piece)));
          return `(${pieces.join(" + sprintf('%c', 34) + ")})`;
        }
        return `'${value.value.replace(/['\\\n\r\t]/g, (one) => STRING_ESCAPES[one] ?? `\\${one}`)}'`;
      case 'local':
        return this.nameOf(value.binding);
      case 'field': {
        const step = isIdentifier(value.name)
          ? `.${value.name}`
          : `[${this.value(literal(value.name))}]`;
        return this.operand(value.object) + step;
      }
      case 'loop':
        return this.loopFact(value);
      case 'call':
        return this.callOf(this.job.helpers.nameOf(value.helper), value.args);
      case 'embed':
        return this.callOf('embed', [value.component, ...value.args]);
      case 'not':
        return `!${this.operand(value.operand)}`;
      case 'and':
      case 'or':
        return `${this.operand(value.left)} ${value.kind === 'and' ? '&&' : '||'} ${this.operand(value.right)}`;
      case 'choose':
        return `${this.operand(tested(value.test))} ? ${this.operand(value.whenTrue)} : ${this.operand(value.whenFalse)}`;
      case 'param':
      case 'params':
        throw this.cannot('read all of the params at once');
      case 'expand':
        throw this.cannot('call a macro');
      default:
        return this.value(asHelperCall(value));
    }
  }
}

/** Native's own truth needs no helper. */
function tested(test: Value): Value {
  if (test.kind === 'not') return { ...test, operand: tested(test.operand) };
  if (test.kind === 'and' || test.kind === 'or') {
    return { ...test, left: tested(test.left), right: tested(test.right) };
  }
  return test.kind === 'call' && test.helper === commonHelpers.isSet
    ? (test.args[0] as Value)
    : test;
}

function attribute(code: string): string {
  return `EXPR="${code}"`;
}

function protectedText(text: string): string {
  return text.replace(/<(?=(?:!--\s*)?\/?tmpl_)/gi, `<TMPL_VAR EXPR="'<'" ESCAPE=NONE>`);
}

export const native: Target = {
  extension: '.html',
  reserved: KEYWORDS,
  options: { search_path_on_include: true, max_includes: 0 },
  knowsEmptyLists: true,
  exactCaseOptions: { case_sensitive: true },
  print: (job) => new NativePrinter(job, 'The type "native"', ['itself', 'unlessHidden']).print(),
};
