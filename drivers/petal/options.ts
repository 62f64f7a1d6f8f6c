import * as z from 'zod/mini';
import { flag, functionsByName, oneOrMany, optionsObject } from '../../src/core/driver-kit.js';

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

const format = z._default(z.enum(['XML', 'HTML', 'XHTML']), 'XML');
const ignored = z.optional(z.unknown());

export const optionSchema = optionsObject({
  input: format,
  output: format,
  base_dir: z._default(oneOrMany(z.string()), []),
  error_on_undef_var: z._default(flag, true),
  error_on_include_error: z._default(flag, false),
  max_includes: z._default(z.coerce.number().check(z.int(), z.nonnegative()), 30),
  language: z.optional(z.string()),
  lang: z.optional(z.string()),
  default_language: z._default(z.string(), 'en'),
  decode_charset: z.optional(z.string()),
  translation_service: z.optional(
    z.custom((value) => Object(value) === value, 'Expected a function or an object'),
  ),
  modifiers: z._default(functionsByName, {}),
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
