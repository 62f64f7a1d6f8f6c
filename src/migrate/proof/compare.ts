import { isRecord } from '../../../config/values.js';
import { asTemplateError } from '../../core/failures.js';
import type { Params } from '../../core/template.js';

import type { Dress } from './dress.js';

export type Render = (data: Params, dress?: Dress) => string;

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

export function attempt(render: Render, data: Params, dress?: Dress): Result {
  try {
    return { output: render(data, dress) };
  } catch (thrown) {
    const { reason, line } = asTemplateError(thrown);
    return { error: line === undefined ? reason : `line ${line}: ${reason}` };
  }
}

/** Perl prints a hash as its address, which stands for a Map too. */
function normalized(output: string): string {
  return withPlainEntities(output).replace(/\[object Map\]|HASH\(0x\w+\)/g, 'HASH');
}

/** `refused` is data that the old template itself fails on, which shows nothing either way. */
export function compare(
  before: Render,
  after: Render,
  data: Params,
  dress?: Dress,
): 'equal' | 'differs' | 'refused' {
  const { output: expected } = attempt(before, data, dress);
  if (expected === undefined) return 'refused';
  const { output: actual } = attempt(after, data, dress);
  if (actual === undefined) return 'differs';
  const isEqual = actual === expected || normalized(actual) === normalized(expected);
  return isEqual ? 'equal' : 'differs';
}
