import { z } from 'zod';
import { callable, functionsByName, isRecord, oneOrMany } from '../../../src/core/driver-kit.js';
import { isTrue } from '../../../src/perl/values.js';

export const perlFlag = z
  .union([z.boolean(), z.number(), z.string()], 'Expected true or false (or 1 or 0)')
  .transform(isTrue);

export const count = z.preprocess(
  (value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value),
  z.int().nonnegative(),
);

const escapeName = z.preprocess(
  (value) => (typeof value === 'string' ? value.toLowerCase() : value),
  z.enum(['html', 'url', 'js', 'none']),
);

const filter = z.preprocess(
  (value) => (typeof value === 'function' ? { sub: value } : value),
  z.object(
    { sub: callable, format: z.enum(['scalar', 'array']).default('scalar') },
    'Expected a function, or { sub, format }',
  ),
);

/** The options of all four types, with Perl's defaults. */
export const perlSchema = z.object({
  dieOnBadParams: perlFlag.default(true),
  strict: perlFlag.default(true),
  dieOnMissingInclude: perlFlag.default(true),
  caseSensitive: perlFlag.default(false),
  globalVars: perlFlag.default(false),
  loopContextVars: perlFlag.default(false),
  vanguardCompatibilityMode: perlFlag.default(false),
  searchPathOnInclude: perlFlag.default(false),
  noIncludes: perlFlag.default(false),
  maxIncludes: count.default(10),
  path: oneOrMany(z.string()).default([]),
  defaultEscape: escapeName.optional(),
  filter: oneOrMany(filter).default([]),
  associate: oneOrMany(z.custom<object>(isRecord, 'Expected an object')).default([]),
  functions: functionsByName.default({}),
  cacheLazyVars: perlFlag.default(false),
  cacheLazyLoops: perlFlag.default(false),
  utf8: perlFlag.default(false),
});

export type Options = z.output<typeof perlSchema>;

/** Accepted, so that a Perl config can be pasted in. The facade does the loading and caching. */
export const IGNORED_OPTIONS = [
  ...['cache', 'blind_cache', 'shared_cache', 'double_cache', 'file_cache', 'double_file_cache'],
  ...['file_cache_dir', 'file_cache_dir_mode'],
  ...['ipc_key', 'ipc_mode', 'ipc_segment_size', 'ipc_max_size'],
  ...['filename', 'scalarref', 'arrayref', 'filehandle', 'type', 'source', 'open_mode'],
  ...['debug', 'stack_debug', 'cache_debug', 'shared_cache_debug', 'memory_debug', 'timing'],
  ...['force_untaint', 'parent_global_vars'],
];
