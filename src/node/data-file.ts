import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import type * as Yaml from 'yaml';
import { TemplateError, TemplateSyntaxError } from '../core/errors.js';
import { messageOf } from '../core/failures.js';
import type { Source } from '../core/source.js';
import { checkEncoding, decode } from './decode.js';
import { loadPackage } from './packages.js';

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (cause) {
    const isMissing = (cause as NodeJS.ErrnoException).code === 'ENOENT';
    const reason = isMissing ? 'There is no such file' : `Cannot read it: ${messageOf(cause)}`;
    throw new TemplateError(reason, { cause, place: { source: { file, text: '' } } });
  }
}

export function readSource(file: string, encoding?: string): Source {
  return { file, text: decode(readBytes(file), file, encoding) };
}

/** Data is mostly newer than the templates, so `encoding` counts only where it is not UTF-8. */
export function readDataFile(file: string, encoding?: string, bytes = readBytes(file)): Source {
  const isPlainUtf8 = isUtf8(bytes) && !bytes.includes(0);
  if (encoding && !isPlainUtf8) checkEncoding(encoding);
  return { file, text: decode(bytes, file, isPlainUtf8 ? undefined : encoding) };
}

/** Whether every engine prints the number as the digits that were typed. */
function printsAsTyped(typed: string, value: number): boolean {
  const digits = typed.replace(/^[-0.]+|\./g, '').length;
  return String(value) === typed && (Number.isSafeInteger(value) || digits <= 15);
}

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Quotes the numbers that have more digits than a double keeps. */
function quoteLongNumbers(json: string): string {
  return json.replace(JSON_TOKEN, (token) => {
    const isLong = !token.startsWith('"') && token.replace(/[eE].*|\D/g, '').length > 15;
    return isLong && !printsAsTyped(token, Number(token)) ? `"${token}"` : token;
  });
}

export function parseJson(source: Source): unknown {
  try {
    const value: unknown = JSON.parse(source.text);
    return /[\d.]{16}/.test(source.text) ? JSON.parse(quoteLongNumbers(source.text)) : value;
  } catch (cause) {
    const reason = messageOf(cause).replace(/(?: in JSON)? at position.*|, (?:\.{3})?".*/s, '');
    const place = { source, offset: jsonFaultOffset(source.text, cause) };
    throw new TemplateSyntaxError(`Not valid JSON: ${reason}`, { cause, place });
  }
}

/** Node names no position for some faults. Those are at the end of the shortest bad prefix. */
function jsonFaultOffset(text: string, thrown: unknown): number {
  const position = /at position (\d+)/.exec(messageOf(thrown))?.[1];
  if (position !== undefined) return Number(position);
  let good = 0;
  let bad = text.length;
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (hasUnexpectedToken(text.slice(0, middle))) bad = middle;
    else good = middle;
  }
  return good;
}

function hasUnexpectedToken(json: string): boolean {
  try {
    JSON.parse(json);
    return false;
  } catch (thrown) {
    return messageOf(thrown).startsWith('Unexpected token');
  }
}

/** Dates stay text, and so do numbers that would print otherwise, such as `1.10` and `007`. */
function parseYaml({ file, text }: Source): unknown {
  const source = { file, text: text.replace(/\r(?!\n)/g, '\n') };
  const yaml = loadPackage<typeof Yaml>('yaml', 'Reading YAML');
  const document = yaml.parseDocument(source.text, { merge: true, prettyErrors: false });
  const [fault] = document.errors;
  if (fault) {
    const place = { source, offset: fault.pos[0] };
    throw new TemplateSyntaxError(`Not valid YAML: ${fault.message}`, { cause: fault, place });
  }
  yaml.visit(document, {
    Scalar(_, node) {
      const { value, source: typed = '' } = node;
      const isRespelled = typeof value === 'number' && !printsAsTyped(typed, value);
      if (isRespelled || value instanceof Date) node.value = typed;
    },
  });
  try {
    return document.toJS();
  } catch (cause) {
    const reason = `Not valid YAML: ${messageOf(cause)}`;
    throw new TemplateSyntaxError(reason, { cause, place: { source } });
  }
}

/** JSON or YAML, by the file's extension or else by how the text starts. */
export function parseData(source: Source): unknown {
  if (/\.ya?ml$/i.test(source.file ?? '')) return parseYaml(source);
  const isJson = /\.json$/i.test(source.file ?? '') || /^\s*[{[]/.test(source.text);
  return isJson ? parseJson(source) : parseYaml(source);
}
