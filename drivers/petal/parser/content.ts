import type { Position } from '../../../src/compiler/tree.js';
import { TemplateSyntaxError } from '../../../src/core/driver-kit.js';
import { splitInline, splitStatement } from './inline.js';
import type { Span } from './markup.js';
import { decodeXml, escapeLiteral, escapeText } from './text.js';
import type { Writer } from './writer.js';

/** How the text of one kind of place is read. */
interface ContentRules {
  readonly literal: (text: string) => string;
  /** Gives the expression that is written as `text`. Without it, `$` is not expanded. */
  readonly expression?: (text: string) => string;
  readonly escape: string;
}

const unchanged = (text: string): string => text;
const reescaped = (text: string): string => escapeText(decodeXml(text));

const RULES = {
  prologue: { literal: unchanged, escape: 'html' },
  // Petal escapes text before it looks for expressions in it.
  text: { literal: reescaped, expression: reescaped, escape: 'html' },
  comment: { literal: unchanged, expression: unchanged, escape: 'comment' },
  attribute: {
    literal: (text) => escapeLiteral(decodeXml(text)),
    expression: decodeXml,
    escape: 'html',
  },
} satisfies Record<string, ContentRules>;

function writeInstruction(writer: Writer, text: string, at: Position, rules: ContentRules): void {
  const word = /^<\?\s*([^\s?]*)/.exec(text)?.[1] ?? '';
  const argument = (key: string): string => {
    const match = new RegExp(`\\s${key}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`).exec(text);
    const value = match?.[1] ?? match?.[2] ?? '';
    if (splitStatement(value).length > 0) return value;
    throw new TemplateSyntaxError(`<?${word}?> needs ${key}="..."`, { place: at });
  };
  if (word === 'var') writer.print(argument('name'), at, rules.escape);
  else if (word === 'include') writer.use(argument('file'), at);
  else if (word === 'if' || word === 'condition') writer.openIf(word, argument('name'), at);
  else if (/^(?:for|foreach|loop|repeat)$/.test(word)) writer.openLoop(word, argument('name'), at);
  else if (word === 'else') writer.otherwise(at);
  else if (word === 'end') writer.end(at);
  else writer.text(text, at);
}

/** Writes literal text, with the private comments that stood in it at their places. */
function writeLiteral(writer: Writer, { start, end }: Span, rules: ContentRules): void {
  const { prepared } = writer;
  for (let from = start; from < end; ) {
    writer.commentsUpTo(from);
    const to = Math.min(writer.commentIndex, end);
    writer.text(rules.literal(prepared.text.slice(from, to)), prepared.at(from));
    from = to;
  }
}

function writeInline(writer: Writer, span: Span, rules: ContentRules): void {
  const { prepared } = writer;
  if (!rules.expression) {
    writeLiteral(writer, span, rules);
    return;
  }
  for (const piece of splitInline(prepared.text.slice(span.start, span.end))) {
    const start = span.start + piece.index;
    if (!piece.isExpression) writeLiteral(writer, { start, end: start + piece.text.length }, rules);
    else if (piece.text === '') throw prepared.error('"${}" needs an expression', start);
    else writer.print(rules.expression(piece.text), prepared.at(start), rules.escape);
  }
}

/** Writes a stretch of text, with its instructions and its `$` expressions. */
export function writeContent(writer: Writer, span: Span, place: keyof typeof RULES): void {
  const rules: ContentRules = RULES[place];
  const text = writer.prepared.text.slice(span.start, span.end);
  let done = 0;
  for (let open = text.indexOf('<?'); open !== -1; open = text.indexOf('<?', done)) {
    const close = text.indexOf('?>', open + 2);
    if (close === -1) break;
    writeInline(writer, { start: span.start + done, end: span.start + open }, rules);
    done = close + 2;
    writeInstruction(writer, text.slice(open, done), writer.prepared.at(span.start + open), rules);
  }
  writeInline(writer, { start: span.start + done, end: span.end }, rules);
}
