import { z } from 'zod';
import { callable, flag, isRecord } from '../../src/core/driver-kit.js';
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

export const optionsSchema = z.object({
  Ldelim: z.string().min(1).default('[['),
  Rdelim: z.string().min(1).default(']]'),
  hooks: z
    .record(z.string(), z.union([callable, z.string()], 'Expected a function or a method name'))
    .refine((hooks) => Object.keys(hooks).every(isSigil), SIGIL_RULE)
    .default({}),
  object: z.custom((value) => Object(value) === value, 'Expected an object').optional(),
  properties: z.custom(isRecord, 'Expected an object of names and values').default({}),
  checkTags: flag.default(true),
});
