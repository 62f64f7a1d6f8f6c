import type { Expression, Position, Statement } from '../../../src/compiler/tree.js';
import { TemplateSyntaxError } from '../../../src/core/driver-kit.js';
import { escapeValue } from '../runtime/values.js';
import { ExpressionReader, isStructure } from './expressions.js';
import { splitName, splitStatement } from './inline.js';
import type { PreparedText } from './text.js';
import type { Fill, Syntax, Use } from './tree.js';

/** A block that an instruction has opened. Plain tags may begin and end on either side of it. */
interface OpenBlock {
  readonly word: string;
  readonly at: Position;
  readonly outer: Statement[];
  readonly body: Statement[];
  readonly otherwise: Statement[] | undefined;
}

/** Entities are not decoded in an instruction, so a `string:` keeps their semicolons. */
function partsOf(statement: string): string[] {
  return statement.includes('string:') ? [statement.trimStart()] : splitStatement(statement);
}

/** Collects the statements of one file. */
export class Writer {
  readonly uses: Use[] = [];
  private body: Statement[] = [];
  private blocks: OpenBlock[] = [];
  private nextComment = 0;

  constructor(
    readonly prepared: PreparedText,
    readonly syntax: Syntax,
  ) {}

  /** The statements that `write` adds. An instruction's block cannot reach out of them. */
  collect(write: () => void): Statement[] {
    const { body, blocks } = this;
    const collected: Statement[] = [];
    this.body = collected;
    this.blocks = [];
    write();
    const unclosed = this.blocks.at(-1);
    if (unclosed) {
      throw new TemplateSyntaxError(`<?${unclosed.word}?> has no <?end?>`, { place: unclosed.at });
    }
    this.body = body;
    this.blocks = blocks;
    return collected;
  }

  add(statement: Statement): void {
    this.body.push(statement);
  }

  text(text: string, at: Position): void {
    const last = this.body.at(-1);
    if (last?.kind === 'text')
      this.body[this.body.length - 1] = { ...last, text: last.text + text };
    else if (text !== '') this.add({ kind: 'text', at, text });
  }

  /** The index of the next private comment, which is kept in the tree for a migration. */
  get commentIndex(): number {
    return this.prepared.comments[this.nextComment]?.index ?? Number.POSITIVE_INFINITY;
  }

  commentsUpTo(index: number): void {
    while (this.commentIndex <= index) {
      const comment = this.prepared.comments[this.nextComment++];
      if (comment) this.add({ kind: 'comment', at: comment.at, text: comment.text });
    }
  }

  expressions(at: Position): ExpressionReader {
    return new ExpressionReader(this.syntax, at);
  }

  escapeFor(expression: string, usual = 'html'): string {
    return this.syntax.escape === 'none' || isStructure(expression) ? 'none' : usual;
  }

  print(expression: string, at: Position, usualEscape?: string): void {
    this.printValue(this.expressions(at).read(expression), this.escapeFor(expression, usualEscape));
  }

  /** Adds the loops of `name expression; ...` around a body. */
  repeat(parts: readonly string[], at: Position, body: Statement[]): void {
    const reader = this.expressions(at);
    reader.checkDepth(parts.length);
    const loops = parts.reduceRight((inner, part): Statement[] => {
      const [variable, list] = splitName(part);
      if (list === '') {
        throw new TemplateSyntaxError(`Expected a name and a list, not "${part}"`, { place: at });
      }
      return [{ kind: 'loop', at, variable, list: reader.read(list), body: inner }];
    }, body);
    for (const loop of loops) this.add(loop);
  }

  /** Adds an include of `file`, `file#macro` or `#macro`. */
  use(target: string, at: Position, fills: readonly Fill[] = []): void {
    const hash = target.includes('#') ? target.indexOf('#') : target.length;
    const macro = target.slice(hash + 1) || undefined;
    const use: Use = { kind: 'petalUse', at, file: target.slice(0, hash), macro, fills };
    this.uses.push(use);
    this.add(use);
  }

  openIf(word: string, statement: string, at: Position): void {
    const test = this.expressions(at).condition(partsOf(statement));
    const body: Statement[] = [];
    const otherwise: Statement[] = [];
    this.add({ kind: 'if', at, branches: [{ at, test, body }], otherwise });
    this.open({ word, at, outer: this.body, body, otherwise });
  }

  openLoop(word: string, statement: string, at: Position): void {
    const body: Statement[] = [];
    this.repeat(partsOf(statement), at, body);
    this.open({ word, at, outer: this.body, body, otherwise: undefined });
  }

  otherwise(at: Position): void {
    const otherwise = this.blocks.at(-1)?.otherwise;
    if (!otherwise || otherwise === this.body) {
      throw new TemplateSyntaxError('<?else?> has no <?if?>', { place: at });
    }
    this.body = otherwise;
  }

  end(at: Position): void {
    const block = this.blocks.pop();
    if (!block) throw new TemplateSyntaxError('<?end?> has no <?if?> or <?for?>', { place: at });
    this.body = block.outer;
  }

  /** Makes all that has been written the prologue, apart from the blocks that are still open. */
  endPrologue(at: Position): void {
    const wrap = (list: Statement[], kept: number): void => {
      const body = list.splice(0, list.length - kept);
      if (body.length > 0) list.unshift({ kind: 'petalPrologue', at, body });
    };
    for (const { outer, body } of this.blocks) {
      wrap(outer, 1);
      if (body !== this.body && !this.blocks.some((inner) => inner.outer === body)) wrap(body, 0);
    }
    wrap(this.body, 0);
  }

  private open(block: OpenBlock): void {
    this.expressions(block.at).checkDepth(this.blocks.push(block));
    this.body = block.body;
  }

  /** Escaping goes character by character, so a `string:` is printed piece by piece. */
  private printValue(value: Expression, escaping: string): void {
    const { at } = value;
    const pieces = value.kind === 'operation' && value.operator === 'string' && value.operands[0];
    if (pieces && pieces.kind === 'list') {
      for (const piece of pieces.items) this.printValue(piece, escaping);
    } else if (value.kind === 'literal') {
      this.text(escaping === 'none' ? `${value.value}` : escapeValue(`${value.value}`), at);
    } else if (value.kind === 'petalSet') {
      this.add({ ...value, kind: 'assign' });
    } else {
      this.add({ kind: 'print', at, value, escape: escaping });
    }
  }
}
