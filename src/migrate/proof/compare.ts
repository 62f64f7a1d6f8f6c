import { isRecord } from '../../../config/values.js';
import { asTemplateError } from '../../core/failures.js';
import type { Params } from '../../core/template.js';

export type Render = (data: Params) => string;

/** What one side made of some data. */
export interface Result {
  readonly output?: string;
  readonly error?: string;
}

/** Characters that some engines escape and others leave, to the same effect in HTML. */
const HARMLESS = new Set(["'", '/', '=', '`', '\\']);
const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** The text with one spelling for each entity that an engine's escape may write. */
export function withPlainEntities(html: string): string {
  return html.replace(/&#(x[\da-f]{1,4}|\d{1,4});|&apos;/gi, (entity, code = '39') => {
    const character = String.fromCharCode(Number(`0${code}`));
    return HARMLESS.has(character) ? character : (NAMED[character] ?? entity);
  });
}

/** A deep copy, because a template may change what it is given. */
export function copyOf<Data>(data: Data): Data {
  if (Array.isArray(data)) return data.map(copyOf) as Data;
  if (!isRecord(data) || Object.getPrototypeOf(data) !== Object.prototype) return data;
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [key, copyOf(value)]),
  ) as Data;
}

export function attempt(render: Render, data: Params): Result {
  try {
    return { output: render(data) };
  } catch (thrown) {
    const { reason, line } = asTemplateError(thrown);
    return { error: line === undefined ? reason : `line ${line}: ${reason}` };
  }
}

/** `refused` is data that the old template itself fails on, which shows nothing either way. */
export function compare(
  before: Render,
  after: Render,
  data: Params,
): 'equal' | 'differs' | 'refused' {
  const { output: expected } = attempt(before, data);
  if (expected === undefined) return 'refused';
  const { output: actual } = attempt(after, data);
  if (actual === undefined) return 'differs';
  const isEqual = actual === expected || withPlainEntities(actual) === withPlainEntities(expected);
  return isEqual ? 'equal' : 'differs';
}
