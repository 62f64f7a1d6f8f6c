import type { Expression } from '../../../src/compiler/tree.js';
import { writeContent } from './content.js';
import type { Directive, Directives } from './directives.js';
import { splitName, splitStatement } from './inline.js';
import type { Span } from './markup.js';
import type { Writer } from './writer.js';

const EMPTY_IN_HTML = /^(?:area|base|basefont|br|col|frame|hr|img|input|isindex|link|meta|param)$/i;
const ATTRIBUTE_NAME = /^[A-Za-z_:][\w:.-]*$/;

/** The attributes in source order, with those that only a statement sets last. */
function attributesOf(directives: Directives): Map<string, Span | Directive> {
  const attributes = new Map<string, Span | Directive>(directives.ordinary);
  const statement = directives.statement('attributes');
  if (!statement) return attributes;
  for (const [name, text] of splitStatement(statement.text).map(splitName)) {
    // Petal passes over a part that is not a name and an expression.
    if (text !== '' && ATTRIBUTE_NAME.test(name)) attributes.set(name, { text, at: statement.at });
  }
  return attributes;
}

function isAlwaysDefined(value: Expression): boolean {
  if (value.kind === 'operation') return value.operator === 'string' || value.operator === 'false';
  return value.kind === 'literal';
}

function writeAttribute(writer: Writer, name: string, given: Span | Directive): void {
  if ('start' in given) {
    const at = writer.prepared.at(given.start);
    writer.text(` ${name}="`, at);
    writeContent(writer, given, 'attribute');
    writer.text('"', at);
    return;
  }
  const { text, at } = given;
  const value = writer.expressions(at).read(text);
  if (isAlwaysDefined(value)) {
    writer.text(` ${name}="`, at);
    writer.print(text, at);
    writer.text('"', at);
  } else {
    writer.text(' ', at);
    writer.add({ kind: 'petalAttribute', at, name, value, escape: writer.escapeFor(text) });
  }
}

/** Writes the tags of an element around its content, with `attributes` and `omit-tag` applied. */
export function writeTags(writer: Writer, directives: Directives, content: () => void): void {
  const { element, omitTag } = directives;
  const at = writer.prepared.at(element.start);
  const isEmpty = writer.syntax.options.output !== 'XML' && EMPTY_IN_HTML.test(element.name);
  const end = isEmpty ? '' : `</${element.name}>`;
  const writeStart = (): void => {
    writer.text(`<${element.name}`, at);
    for (const [name, given] of attributesOf(directives)) writeAttribute(writer, name, given);
    writer.text(isEmpty ? ' />' : '>', at);
  };
  if (!omitTag) {
    writeStart();
    content();
    writer.text(end, at);
  } else if (omitTag.text.trim() === '' || omitTag.text === '0') {
    content();
  } else {
    const reader = writer.expressions(omitTag.at);
    const omit = reader.operation('true', reader.read(omitTag.text));
    const start = writer.collect(writeStart);
    const body = writer.collect(content);
    writer.add({ kind: 'petalOptionalTags', at: omitTag.at, omit, start, body, end });
  }
}
