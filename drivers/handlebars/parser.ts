import {
  asTemplateError,
  type IncludeReference,
  messageOf,
  type Source,
  TemplateSyntaxError,
} from '../../src/core/driver-kit.js';
import type { Instance, Location, NativeOptions } from './engine.js';

interface Statement {
  type: string;
  loc: Location;
  name?: { type: string; original: unknown };
  value?: unknown;
  original?: unknown;
  path?: { original: unknown };
  params?: { original?: unknown }[];
  program?: Body;
  inverse?: Body;
}

interface Body {
  body: Statement[];
}

/** A comment, or the start of a tag that opens or closes a block. */
const BLOCK_MARK = /\{\{~?!--[\s\S]*?--~?\}\}|(?<!\\)\{\{~?(#|\/|\^(?!\s*~?\}\}))/g;

/** The comment by which a layout names the inline partials that its pages define. */
const EXPECTED = /^\s*inline partials?:(.*)/s;

function unclosedBlock(text: string): number | undefined {
  const open: number[] = [];
  for (const { 1: mark, index } of text.matchAll(BLOCK_MARK)) {
    if (mark === '/') open.pop();
    else if (mark) open.push(index);
  }
  return open.at(-1);
}

/** What the parser or the compiler has just thrown, with its place. */
export function syntaxError(cause: unknown, source: Source, handlebars: Instance): Error {
  const message = messageOf(cause);
  const { lineNumber, column = 0 } = cause as { lineNumber?: number; column?: number };
  if (lineNumber !== undefined) {
    const place = { source, line: lineNumber, column: column + 1 };
    return new TemplateSyntaxError(message.replace(/ - \d+:\d+$/, ''), { cause, place });
  }
  const [, stage, line] = /^(Parse|Lexical) error on line (\d+)/.exec(message) ?? [];
  if (stage === undefined) return asTemplateError(cause, { source }, TemplateSyntaxError);
  if (stage === 'Lexical') {
    const place = { source, line: Number(line) };
    return new TemplateSyntaxError('Unrecognized text, or an unclosed comment', { cause, place });
  }
  const isBlockOpen = /'OPEN_ENDBLOCK'.*got 'EOF'$/.test(message);
  const offset = isBlockOpen ? unclosedBlock(source.text) : undefined;
  if (offset !== undefined) {
    return new TemplateSyntaxError('Unclosed block', { cause, place: { source, offset } });
  }
  // The line in the message is that of the token before the wrong one.
  const token = handlebars.Parser.lexer.yylloc;
  const place = { source, line: token?.first_line, column: token && token.first_column + 1 };
  return new TemplateSyntaxError(message.slice(message.lastIndexOf('\n') + 1), { cause, place });
}

function trimContent(body: Statement[], index: number, trim: 'trimStart' | 'trimEnd'): void {
  const statement = body.at(index);
  if (statement?.type !== 'ContentStatement') return;
  statement.value = String(statement.value)[trim]();
  statement.original = statement.value;
  if (statement.value === '') body.splice(index, 1);
}

/** Under `trim`, the tree is trimmed and not the text, so that its lines stay those of the file. */
export function parse(source: Source, handlebars: Instance, options: NativeOptions): unknown {
  if (!options.trim) return handlebars.parse(source.text, options);
  const tree = handlebars.parseWithoutProcessing(source.text, options) as Body;
  trimContent(tree.body, 0, 'trimStart');
  trimContent(tree.body, -1, 'trimEnd');
  return handlebars.parse(tree, options);
}

function* statementsOf(body: Body | undefined): Generator<Statement> {
  for (const statement of body?.body ?? []) {
    yield statement;
    yield* statementsOf(statement.program);
    yield* statementsOf(statement.inverse);
  }
}

/** The partials that have a fixed name and no fallback, and that nothing else supplies. */
export function partialsOf(tree: unknown, source: Source, given: string[]): IncludeReference[] {
  const statements = [...statementsOf(tree as Body)];
  const inline = statements
    .filter(({ type, path }) => type === 'DecoratorBlock' && path?.original === 'inline')
    .map(({ params }) => String(params?.[0]?.original));
  const expected = statements
    .filter(({ type }) => type === 'CommentStatement')
    .flatMap(({ value }) => EXPECTED.exec(String(value))?.[1]?.split(/[\s,]+/) ?? []);
  const supplied = new Set(['@partial-block', ...given, ...inline, ...expected]);
  return statements
    .filter(({ type, name }) => type === 'PartialStatement' && name?.type !== 'SubExpression')
    .map(({ name, loc: { start } }) => ({
      name: String(name?.original),
      place: { source, line: start.line, column: start.column + 1 },
    }))
    .filter(({ name }) => !supplied.has(name));
}
