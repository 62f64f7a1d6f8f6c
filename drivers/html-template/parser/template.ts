import {
  type IncludeChain,
  locateInside,
  type NestedPosition,
} from '../../../src/compiler/generator/chain.js';
import type { Branch, Expression, Include, Statement, Tree } from '../../../src/compiler/tree.js';
import {
  type CompileContext,
  limitError,
  lineAndColumn,
  type Source,
} from '../../../src/core/driver-kit.js';
import { type Escape, escapeUnder, type Settings } from '../options/settings.js';
import { type File, FileReader } from './files.js';
import { parseLoopName, parseName } from './names.js';
import { parseNativeExpression } from './native-expression.js';
import { parsePerlExpression } from './perl-expression.js';
import { Scanner } from './scanner.js';
import { labelOf, syntaxError, type Tag } from './tag.js';

interface OpenBlock {
  readonly tag: Tag;
  readonly at: NestedPosition;
  /** The statements that go on after the block. */
  readonly outer: Statement[];
  /** What a condition still has room for. Its TMPL_ELSE takes that away. */
  choice: { branches: Branch[]; otherwise: Statement[] } | undefined;
}

function escapeOf(tag: Tag, settings: Settings): Escape {
  const written = tag.escape?.replace(/["']/g, '').toLowerCase();
  if (written === undefined) return settings.defaultEscape;
  if (written === '0') return 'none';
  return written === '1' ? 'html' : escapeUnder(settings.escape, written as Escape);
}

/** Nests the tokens of a file and of its includes. */
class TreeBuilder {
  private body: Statement[] = [];
  private readonly blocks: OpenBlock[] = [];
  private readonly splicedIncludes: Omit<Include, 'kind' | 'body'>[] = [];
  /** The outermost of `blocks` that the current file has continued or closed. */
  private outermostTouched = Infinity;

  constructor(private readonly settings: Settings) {}

  build(file: File): Tree {
    this.addFile(file, undefined);
    const unclosed = this.blocks.at(-1);
    if (unclosed) throw syntaxError(`${labelOf(unclosed.tag)} is never closed`, unclosed.at);
    return { source: file.source, body: this.body, splicedIncludes: this.splicedIncludes };
  }

  private addFile({ source, tokens, includes }: File, inside: IncludeChain | undefined): void {
    for (const token of tokens) {
      const { offset } = token;
      const at: NestedPosition = inside ? { source, offset, inside } : { source, offset };
      if (token.keyword === undefined) this.body.push({ kind: 'text', at, text: token.text });
      else if (token.isCloser) this.close(token, at);
      else if (token.keyword === 'VAR') this.print(token, at);
      else if (token.keyword === 'LOOP') this.openLoop(token, at);
      else if (token.keyword === 'INCLUDE') this.include(token, at, includes.get(token));
      else if (token.keyword === 'IF' || token.keyword === 'UNLESS') this.openCondition(token, at);
      else this.continueCondition(token, at);
    }
  }

  private subjectOf({ name = '', expr }: Tag, at: NestedPosition): Expression {
    const { settings } = this;
    if (!expr) return parseName(name, at, settings);
    const scanner = new Scanner(expr.text, at, settings, expr.offset);
    return (settings.flavour === 'native' ? parseNativeExpression : parsePerlExpression)(scanner);
  }

  private print(tag: Tag, at: NestedPosition): void {
    this.body.push({
      kind: 'print',
      at,
      value: this.subjectOf(tag, at),
      escape: escapeOf(tag, this.settings),
      fallback: tag.default,
    });
  }

  private open(
    tag: Tag,
    at: NestedPosition,
    body: Statement[],
    choice?: OpenBlock['choice'],
  ): void {
    const { limits } = this.settings;
    if (this.blocks.length >= limits.nesting) throw locateInside(limitError('nesting', limits), at);
    this.blocks.push({ tag, at, outer: this.body, choice });
    this.body = body;
  }

  private openLoop(tag: Tag, at: NestedPosition): void {
    const body: Statement[] = [];
    const head = tag.name
      ? parseLoopName(tag.name, at, this.settings)
      : { list: this.subjectOf(tag, at) };
    this.body.push({ kind: 'loop', at, ...head, body });
    this.open(tag, at, body);
  }

  private openCondition(tag: Tag, at: NestedPosition): void {
    const operand = this.subjectOf(tag, at);
    const test: Expression = tag.keyword === 'IF' ? operand : { kind: 'not', at, operand };
    const body: Statement[] = [];
    const choice = { branches: [{ at, test, body }], otherwise: [] };
    this.body.push({ kind: 'if', at, ...choice });
    this.open(tag, at, body, choice);
  }

  private innermost(): OpenBlock | undefined {
    this.outermostTouched = Math.min(this.outermostTouched, this.blocks.length - 1);
    return this.blocks.at(-1);
  }

  private continueCondition(tag: Tag, at: NestedPosition): void {
    const block = this.innermost();
    if (!block || block.tag.keyword === 'LOOP') {
      throw syntaxError(`${labelOf(tag)} is not directly inside <TMPL_IF> or <TMPL_UNLESS>`, at);
    }
    if (!block.choice) throw syntaxError(`${labelOf(tag)} cannot follow <TMPL_ELSE>`, at);
    if (tag.keyword === 'ELSE') {
      this.body = block.choice.otherwise;
      block.choice = undefined;
      return;
    }
    this.body = [];
    block.choice.branches.push({ at, test: this.subjectOf(tag, at), body: this.body });
  }

  private close(tag: Tag, at: NestedPosition): void {
    const block = this.innermost();
    if (!block) throw syntaxError(`${labelOf(tag)} closes nothing`, at);
    if (block.tag.keyword !== tag.keyword) {
      const { source, offset } = block.at;
      const { line } = lineAndColumn(source, offset);
      const file = source === at.source ? '' : ` of ${source.file ?? 'the template'}`;
      const opener = `the ${labelOf(block.tag)} on line ${line}${file}`;
      throw syntaxError(`${labelOf(tag)} cannot close ${opener}`, at);
    }
    this.blocks.pop();
    this.body = block.outer;
  }

  private include({ name = '' }: Tag, at: NestedPosition, file: File | undefined): void {
    if (!file) return;
    const include = { at, name, source: file.source };
    const { body, outermostTouched } = this;
    const start = body.length;
    const depth = this.blocks.length;
    this.outermostTouched = Infinity;
    this.addFile(file, { node: include, outer: at.inside });
    const isWhole = this.outermostTouched >= depth && this.blocks.length === depth;
    this.outermostTouched = Math.min(this.outermostTouched, outermostTouched);
    if (isWhole) body.push({ kind: 'include', ...include, body: body.splice(start) });
    else this.splicedIncludes.push(include);
  }
}

export function parseTemplate(source: Source, context: CompileContext, settings: Settings): Tree {
  return new TreeBuilder(settings).build(new FileReader(context, settings).read(source));
}
