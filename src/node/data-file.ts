import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { TemplateError, TemplateSyntaxError } from '../core/errors.js';
import { messageOf } from '../core/failures.js';
import type { Source } from '../core/source.js';
import { losesDigits, type StaysText } from './data-numbers.js';
import { checkEncoding, decode } from './decode.js';
import { parseYaml } from './yaml-data.js';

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

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** A short number was written by a program that meant it as one, so only long ones are asked about. */
function quoteLongNumbers(json: string, staysText: StaysText): string {
  return json.replace(JSON_TOKEN, (token) => {
    const isLong = !token.startsWith('"') && token.replace(/[eE].*|\D/g, '').length > 15;
    return isLong && staysText(token, Number(token)) ? `"${token}"` : token;
  });
}

export function parseJson(source: Source, staysText = losesDigits): unknown {
  try {
    const value: unknown = JSON.parse(source.text);
    return /[\d.]{16}/.test(source.text)
      ? JSON.parse(quoteLongNumbers(source.text, staysText))
      : value;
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

/** JSON or YAML, by the file's extension or else by how the text starts. */
export function parseData(source: Source, staysText = losesDigits): unknown {
  const { file = '', text } = source;
  const isJson = /\.json$/i.test(file) || (!/\.ya?ml$/i.test(file) && /^\s*[{[]/.test(text));
  return isJson ? parseJson(source, staysText) : parseYaml(source, staysText);
}
