// Migrated templates call these. They are copied to helpers.mjs, comments and all.
import type { Params } from '../../src/core/params.js';
import { rescanGuard } from '../../src/engine/runtime/rescan-guard.js';
import { toText } from '../../src/engine/runtime/values.js';
import { TagScanner } from './scanner.js';
import { builtParam, type Filled, rescanned, sigilOf, textOfParts } from './tags.js';

/** The value of a tag that is put together while rendering. It can only name a param. */
export function builtTag(content: string, params: Params): unknown {
  const head = sigilOf(content);
  if (!head) return undefined;
  if (head.sigil === '$') return builtParam(params, content.slice(head.end));
  throw new Error(`The tag "${content}" comes from a value, so it can only name a param`);
}

/** A value with each [[$tag]] in it filled, and those in what is filled in too. */
export function expandTags(
  value: unknown,
  params: Params,
  { following = '', Ldelim = '[[', Rdelim = ']]' } = {},
): string {
  const text = rescanned(value, Ldelim);
  if (typeof text !== 'string') return toText(value) + following;
  let out = '';
  const actions = {
    guard: rescanGuard(),
    write(part: string | Filled): void {
      out += textOfParts([part]);
    },
    fill: (content: (string | Filled)[]) =>
      rescanned(builtTag(textOfParts(content), params), Ldelim),
  };
  new TagScanner<Filled>(text + following, { Ldelim, Rdelim }, actions).run();
  return out;
}

/** Whether an argument is passed at all: empty ones are dropped from the end. */
export function hasText(value: unknown): boolean {
  return toText(value) !== '';
}

export function trimEnd(text: string): string {
  return text.trimEnd();
}
