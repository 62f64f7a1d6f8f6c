// Migrated templates call these. They are copied to helpers.mjs, comments and all.

import { rescanGuard } from '../../../src/compiler/flat/rescan-guard.js';
import type { Params } from '../../../src/core/driver-kit.js';
import { toText } from '../../../src/perl/values.js';
import { type Delimiters, TagScanner } from '../runtime/scanner.js';
import { builtParam, type Filled, rescanned, sigilOf, textOfParts } from '../runtime/tags.js';

/** The value of a tag that is put together while rendering. It can only name a param. */
export function builtTag(content: string, params: Params): unknown {
  const head = sigilOf(content);
  if (!head) return undefined;
  if (head.sigil === '$') return builtParam(params, content.slice(head.end));
  throw new Error(`The tag "${content}" comes from a value, so it can only name a param`);
}

interface ScanSettings extends Partial<Delimiters> {
  /** The text that comes after the value. */
  readonly following?: string;
  /** Whether an earlier left delimiter was never closed, so that escapes stay as they are. */
  readonly inOpenTag?: boolean;
}

function scanValue(
  value: unknown,
  params: Params,
  { following = '', inOpenTag = false, Ldelim = '[[', Rdelim = ']]' }: ScanSettings,
): { out: string; isOpen: boolean } {
  const text = rescanned(value, Ldelim);
  if (typeof text !== 'string') return { out: toText(value) + following, isOpen: inOpenTag };
  let out = '';
  const actions = {
    guard: rescanGuard(),
    write(part: string | Filled): void {
      out += textOfParts([part]);
    },
    fill: (content: (string | Filled)[]) =>
      rescanned(builtTag(textOfParts(content), params), Ldelim),
  };
  const opening = inOpenTag ? `${Ldelim}open` : '';
  const scanner = new TagScanner<Filled>(opening + text + following, { Ldelim, Rdelim }, actions);
  scanner.run();
  return { out: out.startsWith(opening) ? out.slice(opening.length) : out, isOpen: scanner.isOpen };
}

/** A value with each [[$tag]] in it filled, and those in what is filled in too. */
export function expandTags(value: unknown, params: Params, settings: ScanSettings = {}): string {
  return scanValue(value, params, settings).out;
}

/** Whether filling a text leaves a left delimiter open, as a value that ends in a backslash can. */
export function leavesTagOpen(text: string, params: Params, settings: ScanSettings = {}): boolean {
  return scanValue(text, params, settings).isOpen;
}

/** Whether a value has a backslash or a sign of the delimiters, which can act on the tags around it. */
export function hasTagSigns(value: unknown, signs = '[]'): boolean {
  const text = toText(value);
  return [...signs, '\\'].some((sign) => text.includes(sign));
}

/** Whether an argument is passed at all: empty ones are dropped from the end. */
export function hasText(value: unknown): boolean {
  return toText(value) !== '';
}

export function trimEnd(text: string): string {
  return text.trimEnd();
}
