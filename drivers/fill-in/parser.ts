import {
  fixedText,
  mergeParts,
  type Part,
  splitCall,
  trimParts,
} from '../../src/compiler/flat/call-text.js';
import { joinedAt, literalAt, operationAt, textCallAt } from '../../src/compiler/flat/dialect.js';
import type { Expression, Node, Position, Statement, Tree } from '../../src/compiler/tree.js';
import {
  asTemplateError,
  type Limits,
  limitError,
  type Source,
  TemplateSyntaxError,
} from '../../src/core/driver-kit.js';
import type { FillInOptions } from './options.js';
import { TagScanner } from './runtime/scanner.js';
import { callIn, noHookFor, sigilOf, writesSigil } from './runtime/tags.js';

/** A tag that goes to a hook of the user's, or whose sigil or function other tags supply. */
export interface HookTag extends Node<'hookTag'> {
  readonly content: readonly Part<Expression>[];
}

declare module '../../src/compiler/tree.js' {
  interface ExpressionKinds {
    hookTag: HookTag;
  }
}

export interface Syntax extends FillInOptions {
  readonly embedTagName: readonly string[];
  readonly escape: string;
  readonly limits: Limits;
}

export interface FillInTree extends Tree {
  /** Where the tags end that stand in an embed. Their values go to the component unscanned. */
  readonly embedArgumentEnds: ReadonlySet<number>;
  /** Where the tags end whose sigil the template writes. Only they can be embeds. */
  readonly writtenSigilEnds: ReadonlySet<number>;
}

interface ParsedTag {
  readonly value: Expression;
  readonly end: number;
  readonly depth: number;
}

function variableAt(at: Position, body: Part<Expression>[]): Expression {
  const name = fixedText(body)?.trimEnd();
  if (name !== undefined) return { kind: 'name', at, name };
  return operationAt(at, 'builtParam', { kind: 'allParams', at }, joinedAt(at, body));
}

function callAt(at: Position, body: Part<Expression>[], syntax: Syntax): Expression | undefined {
  // The parentheses may be in a value, and under `escape: 'none'` they count there.
  if (fixedText(body) === undefined && !splitCall(trimParts(body))) return undefined;
  const call = callIn(body);
  const name = fixedText(call.name);
  return name === undefined ? undefined : textCallAt(at, name, call.args, syntax.embedTagName);
}

/** What a tag means, if its own text says so. */
function fixedTagAt(
  at: Position,
  content: Part<Expression>[],
  syntax: Syntax,
): Expression | undefined {
  const [first = '', ...rest] = content;
  if (typeof first !== 'string' || (rest.length > 0 && first.trim() === '')) return undefined;
  const head = sigilOf(first);
  if (!head) return literalAt(at, '');
  if (syntax.hooks[head.sigil] !== undefined) return undefined;
  const body = mergeParts([first.slice(head.end), ...rest]);
  if (head.sigil === '$') return variableAt(at, body);
  if (head.sigil === '&') return callAt(at, body, syntax);
  throw noHookFor(head.sigil);
}

function tagAt(at: Position, content: Part<Expression>[], syntax: Syntax): Expression {
  try {
    const value = fixedTagAt(at, content, syntax);
    if (value) return value;
  } catch (thrown) {
    if (syntax.checkTags) throw asTemplateError(thrown, at, TemplateSyntaxError);
  }
  return { kind: 'hookTag', at, content };
}

export function parseFillIn(source: Source, syntax: Syntax): FillInTree {
  const { limits } = syntax;
  const body: Statement[] = [];
  const embedArgumentEnds = new Set<number>();
  const writtenSigilEnds = new Set<number>();
  /** The ends of the tags that no embed has been found around. */
  const ends: number[] = [];
  let written = 0;
  const scanner: TagScanner<ParsedTag> = new TagScanner<ParsedTag>(source.text, syntax, {
    write(part) {
      if (typeof part === 'string') {
        body.push({ kind: 'text', at: { source, offset: written }, text: part });
        return;
      }
      body.push({ kind: 'print', at: part.value.at, value: part.value, escape: syntax.escape });
      written = part.end;
    },
    fill(content) {
      const end = scanner.offset;
      let offset = end - syntax.Ldelim.length - syntax.Rdelim.length;
      let depth = 1;
      for (const part of content) {
        offset -= typeof part === 'string' ? part.length : part.end - part.value.at.offset;
        if (typeof part !== 'string') depth = Math.max(depth, part.depth + 1);
      }
      const at = { source, offset };
      if (depth > limits.nesting) throw limitError('nesting', limits, at);
      const parts = content.map((part) => (typeof part === 'string' ? part : part.value));
      const value = tagAt(at, parts, syntax);
      while (value.kind === 'embed' && (ends.at(-1) ?? 0) > offset) {
        embedArgumentEnds.add(ends.pop() as number);
      }
      ends.push(end);
      if (writesSigil(content)) writtenSigilEnds.add(end);
      return { value, end, depth };
    },
  });
  scanner.run();
  return { source, body, embedArgumentEnds, writtenSigilEnds };
}
