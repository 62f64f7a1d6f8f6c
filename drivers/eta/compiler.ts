import type { AnyNode } from 'acorn';
import type { Eta } from 'eta';
import {
  asTemplateError,
  messageOf,
  type Source,
  TemplateSyntaxError,
} from '../../src/core/driver-kit.js';
import { Body, type Piece } from '../shared/javascript/body.js';
import type { Edits } from '../shared/javascript/edits.js';
import { FRAME } from '../shared/javascript/language.js';
import type { Script } from '../shared/javascript/script.js';
import { contains, memberName, type Span } from '../shared/javascript/tree.js';

type Token = ReturnType<Eta['parse']>[number];

export const OUTPUT = '__eta.res';
/** They go around the code of the tags, and through the plugins with it. */
const [FIRST, LAST] = ['/* the template */\n', '/* its end */\n'];
/** Parts of Eta's own code that cost time in each run, with the words of a template that needs them. */
const OPTIONAL_PARTS = [
  {
    part: /^(async )?function (capture|block)(Async)?\(.*\n|, blocks: Object.create\(null\)/gm,
    words: /capture|block/,
  },
  { part: /^let include(Async)? = \(__eta_t.*\n/gm, words: /include/ },
];

export function directiveOf({ config }: Eta): string {
  return /^\s*(['"])use strict\1/.test(config.functionHeader) ? '"use strict";' : '';
}

/** An unclosed tag, string or comment has its position only in the message. */
function parse(source: Source, eta: Eta): Token[] {
  try {
    return eta.parse(source.text);
  } catch (cause) {
    const [, reason, line, column] = /^(.*) at line (\d+) col (\d+):/.exec(messageOf(cause)) ?? [];
    if (!reason) throw asTemplateError(cause, { source }, TemplateSyntaxError);
    const place = { source, line: Number(line), column: Number(column) };
    throw new TemplateSyntaxError(reason, { cause, place });
  }
}

/** Eta's own code copies the params for an include, which is slow and runs their getters. */
function withoutCopies(code: string, data: string): string {
  return code
    .replaceAll(`{...${data}, ...(__eta_d ?? {})}`, () => `${FRAME}.current().over(__eta_d)`)
    .replace('__eta.layout = path;', (line) => `${line} ${FRAME}.layoutAt = ${FRAME}.at;`)
    .replace(
      `this.render (__eta.layout, {...${data}, body: __eta.res, ...__eta.layoutData},`,
      () => `${FRAME}.renderLayout(__eta.layout, __eta.res, __eta.layoutData,`,
    );
}

function withoutUnused(head: string, header: string, own: string): string {
  let kept = head.slice(header.length);
  for (const { part, words } of own.includes('eval') ? [] : OPTIONAL_PARTS) {
    if (!words.test(header + own)) kept = kept.replace(part, '');
  }
  return header + kept;
}

/** Tokens have no positions, but they come in the order of the tags, and of the code. */
function piecesOf(
  tokens: readonly Token[],
  text: string,
  code: string,
  start: number,
  eta: Eta,
): Piece[] {
  const { tags } = eta.config;
  const pieces: Piece[] = [];
  let [inText, inCode] = [0, start];
  for (const token of tokens) {
    const made = eta.compileBody([token]);
    // A plugin may have changed it, but seldom its lines.
    const isIntact = code.startsWith(made, inCode);
    const statement = inCode;
    if (isIntact) inCode += made.length;
    else
      for (const _ of made.matchAll(/\n/g)) inCode = code.indexOf('\n', inCode) + 1 || code.length;
    if (typeof token === 'string') continue;
    const inside = Math.max(inText, text.indexOf(tags[0], inText) + tags[0].length);
    const reach = text.indexOf(tags[1], inside) + token.val.length;
    const found = text.slice(inside, reach).indexOf(token.val);
    const offset = inside + Math.max(found, 0);
    const textLength = found === -1 ? 0 : token.val.length;
    const textStart = statement + Math.max(made.lastIndexOf(token.val), 0);
    pieces.push({ start: statement, textStart, textLength, offset });
    inText = Math.max(offset, text.indexOf(tags[1], offset + textLength) + tags[1].length);
  }
  return pieces;
}

/** The function that Eta and its plugins make of a source, without its `with`. */
export function bodyOf(source: Source, eta: Eta): Body {
  const { varName, useWith, functionHeader } = eta.config;
  const tokens = parse(source, eta);
  const compiler = eta.withConfig({ useWith: false });
  compiler.parse = () => tokens;
  compiler.compileBody = () => `${FIRST}${eta.compileBody(tokens)}${LAST}`;
  const whole = compiler.compileToString(source.text);
  const [first, last] = [whole.indexOf(FIRST), whole.lastIndexOf(LAST)];
  const declaration = `${directiveOf(eta)}var ${varName}, options;\n`;
  if (first === -1 || last === -1) {
    const span = { start: declaration.length, end: declaration.length + whole.length };
    return new Body(source, declaration + whole, span, []);
  }
  const own = whole.slice(first + FIRST.length, last);
  const rest = whole.slice(last);
  const head = whole.slice(0, first);
  const kept = eta.config.plugins.length > 0 ? head : withoutUnused(head, functionHeader, own);
  const before = `${declaration}${withoutCopies(kept, varName)}${useWith ? '{' : ''}`;
  // In Eta's own function, a last `if (x)` without a body takes the statement that follows.
  const code = `${before}${own};${useWith ? '}' : ''}${withoutCopies(rest, varName)}`;
  const span = { start: before.length, end: before.length + own.length + 1 };
  return new Body(source, code, span, piecesOf(tokens, source.text, code, span.start, eta));
}

function argumentOf(script: Script, node: AnyNode, callee: string): AnyNode | undefined {
  const isCall = node.type === 'CallExpression' && script.textOf(node.callee) === callee;
  return isCall && node.arguments[0]?.type !== 'SpreadElement' ? node.arguments[0] : undefined;
}

/** Sends each value that is printed through the frame, which knows promises and their places. */
export function routePrints(script: Script, edits: Edits, span: Span): void {
  for (const { node } of script.visits) {
    const filtered = argumentOf(script, node, '__eta.f');
    if (filtered) edits.wrap(filtered, `${FRAME}.linked.restoreSource((`, '))');
    if (node.type !== 'AssignmentExpression' || node.operator !== '+=') continue;
    const { left, right } = node;
    if (script.textOf(left) !== OUTPUT || typeof Reflect.get(right, 'value') === 'string') continue;
    if (argumentOf(script, right, '__eta.e')) {
      const opening = { start: right.start, end: script.code.indexOf('(', right.start) + 1 };
      edits.replace(opening, `${FRAME}.print(__eta.e, `);
    } else {
      const isCustom = script.code.startsWith('this.config.customTags', right.start);
      edits.wrap(
        right,
        `${FRAME}.${contains(span, node) && !isCustom ? 'raw' : 'appended'}((`,
        '))',
      );
    }
  }
}

/** Migrated templates copy their params by `it = { ...it }`, which would drop a class's members. */
export function keepMembers(script: Script, edits: Edits, data: string): void {
  for (const { name, variable, parent } of script.references) {
    const { node } = parent;
    if (name !== data || variable?.scope !== script.program) continue;
    if (
      node.type === 'AssignmentExpression' &&
      script.textOf(node) === `${data} = { ...${data} }`
    ) {
      edits.replace(node.right, `${FRAME}.copyOf(${data})`);
    }
  }
}

/** Whether code besides Eta's own may use `this` as the instance, or read `options`. */
export function seesEngine(script: Script, span: Span, { config }: Eta): boolean {
  if (config.plugins.length > 0 || /this|options/.test(config.functionHeader)) return true;
  return script.visits.some(({ node, parent }) => {
    if (!contains(span, node)) return false;
    if (node.type === 'ThisExpression') return memberName(parent.node) !== 'config';
    return node.type === 'Identifier' && (node.name === 'options' || node.name === 'eval');
  });
}
