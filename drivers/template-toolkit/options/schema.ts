import * as z from 'zod/mini';
import {
  callable,
  flag,
  functionsByName,
  isRecord,
  oneOrMany,
  optionsObject,
  preprocess,
} from '../../../src/core/driver-kit.js';
import { perlRegex } from '../../../src/perl/patterns.js';
import { TAG_STYLES } from './tag-styles.js';

const CHOMP_FLAGS = ['+', '-', '=', '~'] as const;

const chomp = preprocess(
  (value) => CHOMP_FLAGS[Number(value)] ?? value,
  z.enum(CHOMP_FLAGS, 'Expected 0, 1, 2 or 3, or one of + - = ~'),
);

function isPattern(pattern: string): boolean {
  try {
    return !perlRegex(pattern, 'msx').test('');
  } catch {
    return false;
  }
}

const tag = preprocess(
  (value) => (value instanceof RegExp ? value.source : value),
  z
    .string()
    .check(z.refine(isPattern, 'Expected a regular expression that needs at least one character')),
);

const names = z.union([z.string(), z.array(z.string())]);
const values = z.custom<Record<string, unknown>>(isRecord, 'Expected an object');
const errorTemplates = z.union([z.string(), z.record(z.string(), z.string())]);

/** A function, or Perl's `[factory, 1]`. */
const filter = z.union([callable, z.tuple([callable, z.optional(flag)])], 'Expected a function');

export const schema = optionsObject({
  START_TAG: z.optional(tag),
  END_TAG: z.optional(tag),
  OUTLINE_TAG: z.optional(tag),
  TAG_STYLE: z._default(z.enum([...TAG_STYLES.keys()]), 'default'),
  PRE_CHOMP: z._default(chomp, '+'),
  POST_CHOMP: z._default(chomp, '+'),
  TRIM: z._default(flag, false),
  INTERPOLATE: z._default(flag, false),
  ANYCASE: z._default(flag, false),
  V1DOLLAR: z._default(flag, false),
  STRICT: z._default(flag, false),
  /** Perl's `$Template::Stash::PRIVATE`: whether names that start with `_` or `.` are hidden. */
  PRIVATE: z._default(flag, true),
  RECURSION: z._default(flag, false),
  INCLUDE_PATH: z.optional(oneOrMany(z.string())),
  DELIMITER: z.optional(z.string().check(z.minLength(1))),
  ABSOLUTE: z._default(flag, false),
  RELATIVE: z._default(flag, false),
  DEFAULT: z.optional(z.string()),
  ENCODING: z.optional(z.string()),
  BLOCKS: z._default(z.record(z.string(), z.union([z.string(), callable])), {}),
  EXPOSE_BLOCKS: z._default(flag, false),
  PRE_PROCESS: z.optional(names),
  PROCESS: z.optional(names),
  POST_PROCESS: z.optional(names),
  WRAPPER: z.optional(names),
  ERROR: z.optional(errorTemplates),
  ERRORS: z.optional(errorTemplates),
  VARIABLES: z.optional(values),
  PRE_DEFINE: z.optional(values),
  CONSTANTS: z.optional(values),
  CONSTANTS_NAMESPACE: z._default(z.string(), 'constants'),
  FILTERS: z._default(
    preprocess((value) => (isRecord(value) ? { ...value } : value), z.record(z.string(), filter)),
    {},
  ),
  PLUGINS: z._default(
    z.record(z.string(), z.union([callable, values], 'Expected a class, a function or an object')),
    {},
  ),
  VMETHODS: z._default(
    z.partial(
      z.strictObject({
        text: functionsByName,
        scalar: functionsByName,
        item: functionsByName,
        list: functionsByName,
        array: functionsByName,
        hash: functionsByName,
      }),
    ),
    {},
  ),
});

export type ToolkitOptions = z.output<typeof schema>;

/** Perl's options that have no meaning here, so that a config can be pasted in. */
export const IGNORED_OPTIONS = [
  'AUTO_RESET',
  'CACHE_SIZE',
  'COMPILE_DIR',
  'COMPILE_EXT',
  'DEBUG',
  'DEBUG_FORMAT',
  'EVAL_PERL',
  'LOAD_PERL',
  'OUTPUT_PATH',
  'PLUGIN_BASE',
  'STAT_TTL',
  'TOLERANT',
  'UNICODE',
];

/** An option that is a list, or one text with a delimiter. The colon of `C:\` is not one. */
export function listed(option: string | readonly string[] = [], delimiter?: string): string[] {
  if (typeof option !== 'string') return [...option];
  return option.split(delimiter ?? /(?<!(?:^|:)[A-Za-z](?=:[\\/])):/).filter(Boolean);
}
