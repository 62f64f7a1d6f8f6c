import { z } from 'zod';
import { flag, functionsByName, oneOrMany } from '../../src/core/driver-kit.js';

/** The variables in force where a modifier is used. */
export interface ModifierScope {
  /** The value of a Petal expression. */
  evaluate(expression: string): unknown;
  get(name: string): unknown;
  /** Assigns as `define` does. */
  set(name: string, value: unknown): void;
}

/** Gives the value of `name:rest`. `rest` has not been evaluated. */
export type Modifier = (scope: ModifierScope, rest: string) => unknown;

/** Gives the text for a message id, or nothing if it has none. */
type Translate = (id: string, domain: string) => string | null | undefined;

/** Texts by message id. */
type Catalogue = Readonly<Record<string, string>> | ReadonlyMap<string, string>;

export type TranslationService =
  Translate | { maketext: Translate } | Catalogue | Readonly<Record<string, Catalogue>>;

export interface PetalOptions {
  input: string;
  output: string;
  base_dir: string[];
  error_on_undef_var: boolean;
  error_on_include_error: boolean;
  max_includes: number;
  language?: string;
  lang?: string;
  default_language: string;
  decode_charset?: string;
  translation_service?: TranslationService;
  modifiers: Record<string, Modifier>;
}

const format = z.enum(['XML', 'HTML', 'XHTML']).default('XML');
const ignored = z.unknown().optional();

export const optionSchema = z.object({
  input: format,
  output: format,
  base_dir: oneOrMany(z.string()).default([]),
  error_on_undef_var: flag.default(true),
  error_on_include_error: flag.default(false),
  max_includes: z.coerce.number().int().min(0).default(30),
  language: z.string().optional(),
  lang: z.string().optional(),
  default_language: z.string().default('en'),
  decode_charset: z.string().optional(),
  translation_service: z
    .custom((value) => Object(value) === value, 'Expected a function or an object')
    .optional(),
  modifiers: functionsByName.default({}),
  disk_cache: ignored,
  memory_cache: ignored,
  cache_only: ignored,
  taint: ignored,
  debug_dump: ignored,
  encode_charset: ignored,
});

/** A modifier may be registered with its colon, as in Perl. */
export function modifierNamed({ modifiers }: PetalOptions, name: string): Modifier | undefined {
  const key = [name, `${name}:`].find((spelling) => Object.hasOwn(modifiers, spelling));
  return key === undefined ? undefined : modifiers[key];
}
