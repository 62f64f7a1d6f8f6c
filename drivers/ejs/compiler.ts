import type { Source } from '../../src/core/driver-kit.js';
import { Body, type Piece } from '../shared/javascript/body.js';
import { OURS } from '../shared/javascript/edits.js';
import { FRAME } from '../shared/javascript/language.js';
import type { Options } from './options.js';
import type { Token } from './parser.js';

export const OUTPUT = '__output';
/** The parameter that holds the escape function. */
export const ESCAPE = `${OURS}escape`;
/** A value is worked out before the output is read, as working it out may print. */
const TEXT = `${OURS}text`;

const OPENINGS = {
  code: '',
  escaped: `${TEXT} = ${FRAME}.print(${ESCAPE}, `,
  raw: `${TEXT} = ${FRAME}.raw(`,
};

/** The variables of EJS's own function, which templates are known to use. */
export function engineNames({ outputFunctionName }: Options): string[] {
  return [OUTPUT, '__append', 'escapeFn', ...(outputFunctionName ? [outputFunctionName] : [])];
}

function opening(options: Options, { text }: Source): string {
  const { strict, _with, localsName, outputFunctionName, destructuredLocals = [] } = options;
  const append = `(value) => { ${TEXT} = ${FRAME}.raw(value); ${OUTPUT} += ${TEXT}; }`;
  const usesWith = !strict && (_with ?? true);
  const variables = [
    localsName,
    `${OUTPUT} = ""`,
    TEXT,
    ...destructuredLocals.map((name) => (usesWith ? name : `${name} = ${localsName}.${name}`)),
  ];
  if (text.includes('__append')) variables.push(`__append = ${append}`);
  if (text.includes('escapeFn'))
    variables.push(`escapeFn = (value) => ${FRAME}.print(${ESCAPE}, value)`);
  if (outputFunctionName) variables.push(`${outputFunctionName} = ${append}`);
  return `${strict ? '"use strict";' : ''}var ${variables.join(', ')};\n{`;
}

/** As in EJS, a semicolon comes before each statement, and a line break after it. */
export function bodyOf(source: Source, tokens: readonly Token[], options: Options): Body {
  const pieces: Piece[] = [];
  let code = opening(options, source);
  const start = code.length;
  for (const { kind, text, offset } of tokens) {
    if (kind === 'text') {
      if (text) code += `;${OUTPUT}+=${JSON.stringify(text)}\n`;
      continue;
    }
    const before = `;${OPENINGS[kind]}`;
    const textLength = text.trimEnd().length;
    pieces.push({ start: code.length, textStart: code.length + before.length, textLength, offset });
    const value = text.replace(/;(\s*)$/, '$1');
    code += kind === 'code' ? `;${text}\n` : `${before}${value}\n), ${OUTPUT}+=${TEXT}\n`;
  }
  return new Body(source, `${code}}\nreturn ${OUTPUT};`, { start, end: code.length }, pieces);
}
