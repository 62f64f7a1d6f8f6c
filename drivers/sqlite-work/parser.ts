import { fixedText, mergeParts, type Part, splitCall } from '../../src/compiler/flat/call-text.js';
import { literalAt, operationAt, textCallAt } from '../../src/compiler/flat/dialect.js';
import { readProperty } from '../../src/compiler/runtime/properties.js';
import type { Expression, Position, Statement } from '../../src/compiler/tree.js';
import {
  asTemplateError,
  type Limits,
  limitError,
  type Source,
} from '../../src/core/driver-kit.js';
import { isTrue } from '../../src/perl/values.js';
import { WORD_CHARACTERS } from '../../src/perl/words.js';
import type { SqliteWorkOptions } from './options.js';
import { formatStep } from './runtime/formats.js';

export interface Syntax extends SqliteWorkOptions {
  readonly embedTagName: readonly string[];
  readonly escape: 'html' | 'none';
  readonly limits: Limits;
}

const NAME = `[${WORD_CHARACTERS}][-${WORD_CHARACTERS}]*`;
const VARIABLE = `[${WORD_CHARACTERS}][-:${WORD_CHARACTERS}]*`;
const VARIABLE_TAG = new RegExp(`^\\$${VARIABLE}$`, 'u');
const BRACKETED = new RegExp(`\\[\\$(${VARIABLE})\\]`, 'gu');
const CONDITION = new RegExp(`^\\?(${NAME})\\s`, 'u');
const FUNCTION = new RegExp(`^&[:${WORD_CHARACTERS}]+\\(`, 'u');
const WRITES_HTML = /^(?:items(?:jslash|jcomma)?_)*(?:url|email|html)/i;

function shifted({ source, offset }: Position, by: number): Position {
  return { source, offset: offset + by };
}

function isHidden(name: string, { show_cols }: Syntax): boolean {
  return show_cols !== undefined && !isTrue(readProperty(show_cols, name));
}

/** `name:format:format`. */
export function variableAt(at: Position, written: string, syntax: Syntax): Expression {
  const [name = '', ...formats] = written.split(':');
  if (isHidden(name, syntax)) return literalAt(at, '');
  if (formats.length > syntax.limits.nesting) throw limitError('nesting', syntax.limits, at);
  let value: Expression = { kind: 'name', at, name };
  for (const format of formats) {
    if (syntax.escape === 'html' && WRITES_HTML.test(format)) {
      value = operationAt(at, 'asHtml', value);
    }
    const [operator, ...args] = formatStep(format, name);
    value = operationAt(at, operator, value, ...args.map((argument) => literalAt(at, argument)));
  }
  const escapesAmpersands = syntax.escape_html && syntax.escape === 'none';
  return escapesAmpersands ? operationAt(at, 'escapeLoneAmpersands', value) : value;
}

/** Text in which `[$name]` is filled in. */
function partsAt(at: Position, text: string, syntax: Syntax): Part<Expression>[] {
  const parts: Part<Expression>[] = [];
  let from = 0;
  for (const { 0: whole, 1: variable = '', index } of text.matchAll(BRACKETED)) {
    parts.push(text.slice(from, index), variableAt(shifted(at, index), variable, syntax));
    from = index + whole.length;
  }
  return mergeParts([...parts, text.slice(from)]);
}

function printed(value: Expression, syntax: Syntax): Statement {
  return { kind: 'print', at: value.at, value, escape: syntax.escape };
}

function branchAt(at: Position, text: string, syntax: Syntax): Statement[] {
  return partsAt(at, text, syntax).map((part) =>
    typeof part === 'string' ? { kind: 'text', at, text: part } : printed(part, syntax),
  );
}

function conditionAt(at: Position, content: string, name: string, syntax: Syntax): Statement[] {
  const start = name.length + 2;
  const divider = content.lastIndexOf('!!');
  const branch = (from: number, to?: number): Statement[] =>
    branchAt(shifted(at, from + 1), content.slice(from, to), syntax);
  const otherwise = divider === -1 ? [] : branch(divider + 2);
  if (isHidden(name, syntax)) return otherwise;
  const body = branch(start, divider === -1 ? undefined : divider);
  const test: Expression = { kind: 'name', at, name };
  return [{ kind: 'if', at, branches: [{ at, test, body }], otherwise }];
}

function callAt(at: Position, content: string, syntax: Syntax): Expression | undefined {
  const call = splitCall(partsAt(shifted(at, 2), content.slice(1), syntax));
  return call && textCallAt(at, fixedText(call.name) ?? '', call.args, syntax.embedTagName);
}

/** A tag, from what lies between its braces. */
export function tagAt(at: Position, content: string, syntax: Syntax): Statement[] {
  if (VARIABLE_TAG.test(content))
    return [printed(variableAt(at, content.slice(1), syntax), syntax)];
  const tested = CONDITION.exec(content)?.[1];
  if (tested !== undefined) return conditionAt(at, content, tested, syntax);
  const isCall =
    FUNCTION.test(content) || syntax.embedTagName.some((name) => content.startsWith(`&${name}(`));
  const call = isCall && callAt(at, content, syntax);
  return [call ? printed(call, syntax) : { kind: 'comment', at, text: content }];
}

export function parseSqliteWork(source: Source, syntax: Syntax): Statement[] {
  const { text } = source;
  const body: Statement[] = [];
  let from = 0;
  const addText = (end: number): void => {
    const at = { source, offset: from };
    if (end > from) body.push({ kind: 'text', at, text: text.slice(from, end) });
  };
  for (let start = text.indexOf('{'); start !== -1; ) {
    const close = text.indexOf('}', start);
    if (close === -1) break;
    if (close > start + 1) {
      addText(start);
      const content = text.slice(start + 1, close);
      const at = { source, offset: start };
      try {
        for (const node of tagAt(at, content, syntax)) body.push(node);
      } catch (thrown) {
        // A name of millions of letters overflows the stack of a pattern.
        throw asTemplateError(thrown, at);
      }
      from = close + 1;
    }
    start = text.indexOf('{', close);
  }
  addText(text.length);
  return body;
}
