import { z } from 'zod';
import { callable, flag, isRecord } from '../../config/values.js';
import type { Delimiters } from './runtime/scanner.js';
import { sigilOf } from './runtime/tags.js';

/** Gives what replaces a tag: a function, or the name of a method of the hooks' owner. */
export type Hook = ((body: string, sigil: string) => unknown) | string;

export interface HookSettings {
  readonly hooks: Readonly<Record<string, Hook>>;
  /** The hooks' owner. */
  readonly object?: object | undefined;
}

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
