import { z } from 'zod';
import {
  callable,
  flag,
  functionsByName,
  isRecord,
  oneOrMany,
} from '../../../src/core/driver-kit.js';
import { perlRegex } from '../../../src/perl/patterns.js';
import { TAG_STYLES } from './tag-styles.js';

const CHOMP_FLAGS = ['+', '-', '=', '~'] as const;

const chomp = z.preprocess(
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

const tag = z.preprocess(
  (value) => (value instanceof RegExp ? value.source : value),
  z.string().refine(isPattern, 'Expected a regular expression that needs at least one character'),
);

const names = z.union([z.string(), z.array(z.string())]);
const values = z.custom<Record<string, unknown>>(isRecord, 'Expected an object');
const errorTemplates = z.union([z.string(), z.record(z.string(), z.string())]);

/** A function, or Perl's `[factory, 1]`. */
const filter = z.union([callable, z.tuple([callable, flag.optional()])], 'Expected a function');

export const schema = z.object({
  START_TAG: tag.optional(),
  END_TAG: tag.optional(),
  OUTLINE_TAG: tag.optional(),
  TAG_STYLE: z.enum([...TAG_STYLES.keys()]).default('default'),
  PRE_CHOMP: chomp.default('+'),
  POST_CHOMP: chomp.default('+'),
  TRIM: flag.default(false),
  INTERPOLATE: flag.default(false),
  ANYCASE: flag.default(false),
  V1DOLLAR: flag.default(false),
  STRICT: flag.default(false),
  /** Perl's `$Template::Stash::PRIVATE`: whether names that start with `_` or `.` are hidden. */
  PRIVATE: flag.default(true),
  RECURSION: flag.default(false),
  INCLUDE_PATH: oneOrMany(z.string()).optional(),
  DELIMITER: z.string().min(1).optional(),
  ABSOLUTE: flag.default(false),
  RELATIVE: flag.default(false),
  DEFAULT: z.string().optional(),
  ENCODING: z.string().optional(),
  BLOCKS: z.record(z.string(), z.union([z.string(), callable])).default({}),
  EXPOSE_BLOCKS: flag.default(false),
  PRE_PROCESS: names.optional(),
  PROCESS: names.optional(),
  POST_PROCESS: names.optional(),
  WRAPPER: names.optional(),
  ERROR: errorTemplates.optional(),
  ERRORS: errorTemplates.optional(),
  VARIABLES: values.optional(),
  PRE_DEFINE: values.optional(),
  CONSTANTS: values.optional(),
  CONSTANTS_NAMESPACE: z.string().default('constants'),
  FILTERS: z
    .preprocess((value) => (isRecord(value) ? { ...value } : value), z.record(z.string(), filter))
    .default({}),
  PLUGINS: z
    .record(z.string(), z.union([callable, values], 'Expected a class, a function or an object'))
    .default({}),
  VMETHODS: z
    .strictObject({
      text: functionsByName,
      scalar: functionsByName,
      item: functionsByName,
      list: functionsByName,
      array: functionsByName,
      hash: functionsByName,
    })
    .partial()
    .default({}),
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
