// Migrated templates call these. They are copied to helpers.mjs, comments and all.

import { rescanGuard } from '../../../src/compiler/flat/rescan-guard.js';
import { type Params, SafeHtml } from '../../../src/core/driver-kit.js';
import { toText } from '../../../src/perl/values.js';
import { LabelScanner } from '../runtime.js';

/** A value with each [[label]] in it replaced, and those in the replacements too. */
export function expandLabels(value: unknown, params: Params, following = ''): string {
  if (value instanceof SafeHtml) return toText(value) + following;
  const scanner = new LabelScanner(params, rescanGuard());
  return scanner.feed(toText(value) + following) + scanner.end();
}

/** A text with each [[label]] in it replaced by its value, escaped. */
export function fillLabels(text: unknown, params: Params): string {
  const scanner = new LabelScanner(params);
  return scanner.feed(toText(text)) + scanner.end();
}

/** The params as they are now, before a variable of the template can hide one. */
export function copyOf(params: Params): Params {
  return { ...params };
}
