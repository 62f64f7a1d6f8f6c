import type { Limits } from '../../../config/limits.js';
import { TemplateSyntaxError } from '../../core/errors.js';
import { limitError } from '../../core/failures.js';
import { ready } from '../../perl/values.js';
import type { Expression, Include, LiteralValue, Loop, Position, Statement } from '../tree.js';
import type { IncludeChain, NestedPosition } from './chain.js';
import type { Dialect } from './dialect.js';
import { expressionEmitters, testOf } from './expressions.js';
import { statementEmitters } from './statements.js';

/** The variables of a loop in the generated code. */
export interface LoopFrame {
  readonly node: Loop;
  readonly list: string;
  readonly length: string;
  readonly index: string;
  readonly item: string;
}

/** A position at which the code can fail. */
export interface Mark {
  readonly at: Position;
  readonly inside: IncludeChain | undefined;
}

/** Learns of every branch as it is compiled, and gives what to call each time that it is taken. */
export type BranchObserver = (at: Position, outcome: string) => () => void;

/** A chain of operators is as deep as it is long, so expressions get more room than blocks. */
export const EXPRESSIONS_PER_LEVEL = 3;
const MOST_IN_ONE_FUNCTION = 4000;
const MOST_INDENTATION = 16;
/** The kinds of expression that give nothing straight from the application. */
const NEVER_PROMISED = new Set(
  'literal not operation list hash capture embed logical conditional'.split(' '),
);

/**
 * Writes the body of a render function. In that code `params` and `context` are the arguments of
 * `Compiled.render`, `out` is the output so far, and `at` numbers the position of a failure.
 * Whatever comes from a template must enter the code through `literal` or `bind`.
 */
export class Generator {
  /** The values that the code refers to, with their names in it. */
  readonly bound = new Map<unknown, { name: string; value: unknown }>();
  readonly marks: Mark[] = [];
  /** The loops around this point, innermost last. */
  loops: LoopFrame[] = [];
  /** The name of the object that holds the template's variables at this point. */
  scope = 'params';
  /** The expressions whose user can deal with a promise. Any other refuses to give one. */
  private readonly mayBePromised = new Set<Expression>();
  private inside: IncludeChain | undefined;
  private lines: string[] = [];
  private unwrittenText = '';
  private indentation = 2;
  private blockDepth = 0;
  private expressionDepth = 0;
  private lastName = 0;

  constructor(
    readonly dialect: Dialect,
    readonly limits: Limits,
    private readonly observer?: BranchObserver,
    /** Whether the code has to be found again in a build, where a minifier may have renamed us. */
    private readonly isForBuild = false,
  ) {}

  /** A name that the code does not use yet. */
  newName(hint: string): string {
    return `${hint.replace(/\W/g, '').replace(/^\d+/, '')}_${++this.lastName}`;
  }

  /** The name by which the code reaches a value of the runtime. */
  bind(value: unknown, hint?: string, key = value): string {
    const ownName = typeof value === 'function' && !this.isForBuild ? value.name : 'value';
    const entry = this.bound.get(key) ?? { name: this.newName(hint ?? ownName), value };
    this.bound.set(key, entry);
    return entry.name;
  }

  /** The same for what a template calls `name`, so that the code does not tell what that is. */
  bindHelper(name: string, value: unknown): string {
    return this.bind(value, 'helper', `helper ${name}`);
  }

  call(runtimeFunction: (...args: never[]) => unknown, ...args: string[]): string {
    return `${this.bind(runtimeFunction)}(${args.join(', ')})`;
  }

  literal(value: LiteralValue): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value === 'bigint') return `(${value}n)`;
    if (Object.is(value, -0)) return '(-0)';
    return typeof value === 'number' && value < 0 ? `(${value})` : String(value);
  }

  line(code: string): void {
    this.writeText();
    this.lines.push('  '.repeat(Math.min(this.indentation, MOST_INDENTATION)) + code);
  }

  block(head: string, body: () => void): void {
    this.line(`${head} {`.trimStart());
    this.indentation++;
    body();
    this.writeText();
    this.indentation--;
    this.line('}');
  }

  /** Prints fixed text. Neighbouring texts become one literal. */
  text(text: string): void {
    this.unwrittenText += text;
  }

  /** Prints the string that some code gives. */
  append(code: string): void {
    this.line(`out += ${code};`);
  }

  /** Code that makes `at` the position of any failure from here on. */
  marker(at: NestedPosition): string {
    if (this.marks.at(-1)?.at !== at) this.marks.push({ at, inside: at.inside ?? this.inside });
    return `at = ${this.marks.length - 1}`;
  }

  /** Writes the body of an include, so that a failure in it has the include in its chain. */
  included(node: Include, body: () => void): void {
    const outer = this.inside;
    this.inside = { node, outer };
    body();
    this.inside = outer;
  }

  mark(at: Position): void {
    this.line(`${this.marker(at)};`);
  }

  get isObserved(): boolean {
    return this.observer !== undefined;
  }

  /** Code that tells a migration's proof that a branch was taken, or nothing in ordinary use. */
  branchProbe(at: Position, outcome: string): string | undefined {
    return this.observer && this.call(this.observer(at, outcome));
  }

  /** Says that the code from here on is one outcome of the decision at `at`. */
  branch(at: Position, outcome: string): void {
    const probe = this.branchProbe(at, outcome);
    if (probe) this.line(`${probe};`);
  }

  statements(nodes: readonly Statement[]): void {
    if (nodes[0] && this.blockDepth > this.limits.nesting) {
      throw limitError('nesting', this.limits, nodes[0].at);
    }
    if (this.dialect.onlyAppends && nodes.length > MOST_IN_ONE_FUNCTION) {
      this.inParts(nodes);
      return;
    }
    this.blockDepth++;
    for (const node of nodes) {
      const emit = this.dialect.statements?.[node.kind] ?? statementEmitters[node.kind];
      if (!emit) throw unknownKind(node);
      emit(node as never, this);
    }
    this.blockDepth--;
  }

  expression(node: Expression): string {
    const emit = this.dialect.expressions?.[node.kind] ?? expressionEmitters[node.kind];
    if (!emit) throw unknownKind(node);
    const value = this.deeper(node, () => emit(node as never, this));
    const isUnchecked = NEVER_PROMISED.has(node.kind) || this.mayBePromised.has(node);
    return isUnchecked ? value : this.call(ready, value);
  }

  /** As `expression`, for a user that takes or refuses a promise by itself. */
  promised(node: Expression): string {
    const outcomes = [node];
    for (const one of outcomes) {
      this.mayBePromised.add(one);
      if (one.kind === 'conditional') outcomes.push(one.whenTrue, one.whenFalse);
      if (one.kind === 'logical') outcomes.push(one.right);
    }
    return this.expression(node);
  }

  /** Code that gives the text of a value or, for a promise, a marker. `printer` is code too. */
  printed(printer: string, value: string): string {
    return `((held = ${value}) instanceof Promise ? later(held, ${printer}, at) : ${printer}(held))`;
  }

  /** Code that gives a boolean: the truth of an expression. */
  test(node: Expression): string {
    return this.deeper(node, () => testOf(node, this));
  }

  /** The lines that `write` writes, as text instead of as part of the function. */
  collect(write: () => void): string {
    const { lines, unwrittenText } = this;
    this.lines = [];
    this.unwrittenText = '';
    write();
    this.writeText();
    const collected = this.lines.join('\n');
    this.lines = lines;
    this.unwrittenText = unwrittenText;
    return collected;
  }

  /** The locals of a function all take room on the stack, so a very long body gets several. */
  private inParts(nodes: readonly Statement[]): void {
    for (let start = 0; start < nodes.length; start += MOST_IN_ONE_FUNCTION) {
      this.line('(() => {');
      this.statements(nodes.slice(start, start + MOST_IN_ONE_FUNCTION));
      this.line('})();');
    }
  }

  private deeper(node: Expression, write: () => string): string {
    if (++this.expressionDepth > this.limits.nesting * EXPRESSIONS_PER_LEVEL) {
      throw limitError('nesting', this.limits, node.at);
    }
    const code = write();
    this.expressionDepth--;
    return code;
  }

  private writeText(): void {
    const text = this.unwrittenText;
    if (text === '') return;
    this.unwrittenText = '';
    this.append(this.literal(text));
  }
}

function unknownKind({ kind, at }: Statement | Expression): TemplateSyntaxError {
  return new TemplateSyntaxError(`This dialect cannot compile a "${kind}"`, { place: at });
}
