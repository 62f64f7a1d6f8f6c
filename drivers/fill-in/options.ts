import * as z from 'zod/mini';
import { callable, flag, isRecord, optionsObject } from '../../src/core/driver-kit.js';
import type { HookSettings } from './runtime/fillers.js';
import type { Delimiters } from './runtime/scanner.js';
import { sigilOf } from './runtime/tags.js';

export interface FillInOptions extends Delimiters, HookSettings {
  readonly properties: Readonly<Record<string, unknown>>;
  /** Whether a tag that nothing can fill is an error on loading, and not only when it is reached. */
  readonly checkTags: boolean;
}

export const SIGIL_RULE = 'A sigil is one character that is not a letter, a digit or "_"';

export function isSigil(text: string): boolean {
  return sigilOf(text)?.sigil === text;
}

export const optionsSchema = optionsObject({
  Ldelim: z._default(z.string().check(z.minLength(1)), '[['),
  Rdelim: z._default(z.string().check(z.minLength(1)), ']]'),
  hooks: z._default(
    z
      .record(z.string(), z.union([callable, z.string()], 'Expected a function or a method name'))
      .check(z.refine((hooks) => Object.keys(hooks).every(isSigil), SIGIL_RULE)),
    {},
  ),
  object: z.optional(z.custom((value) => Object(value) === value, 'Expected an object')),
  properties: z._default(z.custom(isRecord, 'Expected an object of names and values'), {}),
  checkTags: z._default(flag, true),
});
