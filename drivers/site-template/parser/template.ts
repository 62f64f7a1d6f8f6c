import type { Expression, Statement, Tree } from '../../../src/compiler/tree.js';
import { type Limits, limitError, type Source } from '../../../src/core/driver-kit.js';
import { argumentsOf, nameItself, valueNamed } from './names.js';
import { fault, nextTag, required, type Tag } from './tags.js';

/** What decides how a template is read. */
export interface Syntax {
  readonly limits: Limits;
  /** For a value whose tag names no escape. */
  readonly escape: 'html' | 'none';
  readonly hasCustomEscape: boolean;
  readonly embedTagNames: readonly string[];
  /** Applied to the text between directives. */
  readonly readText: (text: string) => string;
}

const ESCAPES = ['html', 'uri', 'custom', 'none'];
const BLOCKS = ['loop', 'with', 'lcount', 'lmod'];

function output(tag: Tag, value: Expression, syntax: Syntax): Statement {
  const { at, attributes } = tag;
  const escaping = attributes.get('escape') ?? syntax.escape;
  if (!ESCAPES.includes(escaping)) {
    throw fault(`Unknown escape "${escaping}": expected ${ESCAPES.join(', ')}`, at);
  }
  if (escaping === 'custom' && !syntax.hasCustomEscape) {
    throw fault('escape=custom needs a function in the option "customEscape"', at);
  }
  if (attributes.get('display') === 'no') return { kind: 'evaluate', at, value };
  return { kind: 'print', at, value, escape: escaping };
}

function roundTest(tag: Tag, body: readonly Statement[]): Statement {
  const { at, name } = tag;
  const written = required(tag, 'value');
  if (!/^\d+$/.test(written)) throw fault(`<t:${name}> needs a whole number, not "${written}"`, at);
  const operands: Expression[] = [
    { kind: 'siteRound', at },
    { kind: 'literal', at, value: Number(written) },
  ];
  const test: Expression = { kind: 'operation', at, operator: name, operands };
  return { kind: 'if', at, branches: [{ at, test, body }], otherwise: [] };
}

function statementOf(tag: Tag, body: readonly Statement[], syntax: Syntax): Statement {
  const { at } = tag;
  const { limits } = syntax;
  if (syntax.embedTagNames.includes(tag.name)) {
    const component = nameItself(required(tag, 'name'), at, limits);
    const value: Expression = { kind: 'embed', at, component, args: argumentsOf(tag, limits) };
    return { kind: 'print', at, value, escape: 'none' };
  }
  const named = (): Expression => valueNamed(required(tag, 'name'), at, limits);
  switch (tag.name) {
    case 'var':
      return output(tag, named(), syntax);
    case 'call': {
      const args = argumentsOf(tag, limits);
      return output(tag, { kind: 'call', at, name: required(tag, 'name'), args }, syntax);
    }
    case 'set': {
      const name = nameItself(required(tag, 'name'), at, limits);
      return { kind: 'siteSet', at, name, text: required(tag, 'value') };
    }
    case 'loop':
      return { kind: 'loop', at, list: named(), body };
    case 'with':
      return { kind: 'siteWith', at, value: named(), body };
    case 'lcount':
    case 'lmod':
      return roundTest(tag, body);
    default:
      throw fault(`Unknown directive <t:${tag.name}>`, at);
  }
}

export function parseSiteTemplate(source: Source, syntax: Syntax): Tree {
  const top: Statement[] = [];
  const open: { tag: Tag; body: Statement[] }[] = [];
  for (let offset = 0; offset < source.text.length; ) {
    const tag = nextTag(source, offset);
    const current = open.at(-1)?.body ?? top;
    const text = source.text.slice(offset, tag?.at.offset);
    if (text) current.push({ kind: 'text', at: { source, offset }, text: syntax.readText(text) });
    if (!tag) break;
    offset = tag.end;
    if (tag.form === 'end') {
      const start = open.pop()?.tag;
      if (start?.name === tag.name) continue;
      const expected = start ? `: expected </t:${start.name}>` : '';
      throw fault(`</t:${tag.name}> closes nothing${expected}`, tag.at);
    }
    const body: Statement[] = [];
    current.push(statementOf(tag, body, syntax));
    if (tag.form === 'empty') continue;
    if (!BLOCKS.includes(tag.name)) throw fault(`<t:${tag.name}> must end in "/>"`, tag.at);
    if (open.push({ tag, body }) > syntax.limits.nesting) {
      throw limitError('nesting', syntax.limits, tag.at);
    }
  }
  const unclosed = open.at(-1)?.tag;
  if (unclosed) throw fault(`<t:${unclosed.name}> is never closed`, unclosed.at);
  return { source, body: top };
}
