import * as z from 'zod/mini';
import {
  callable,
  functionsByName,
  isRecord,
  oneOrMany,
  optionsObject,
  preprocess,
} from '../../../src/core/driver-kit.js';
import { isTrue } from '../../../src/perl/values.js';

// The fields are lazy, as making them takes longer than a first page, and most are never given.

export const perlFlag = z.lazy(() =>
  z.pipe(
    z.union([z.boolean(), z.number(), z.string()], 'Expected true or false (or 1 or 0)'),
    z.transform((value) => isTrue(value)),
  ),
);

export const count = z.lazy(() =>
  preprocess(
    (value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value),
    z.int().check(z.nonnegative()),
  ),
);

const escapeName = z.lazy(() =>
  preprocess(
    (value) => (typeof value === 'string' ? value.toLowerCase() : value),
    z.enum(['html', 'url', 'js', 'none']),
  ),
);

const filter = z.lazy(() =>
  preprocess(
    (value) => (typeof value === 'function' ? { sub: value } : value),
    z.object(
      { sub: callable, format: z._default(z.enum(['scalar', 'array']), 'scalar') },
      'Expected a function, or { sub, format }',
    ),
  ),
);

/** The options of all four types, with Perl's defaults. */
export const perlSchema = optionsObject({
  dieOnBadParams: z._default(perlFlag, true),
  strict: z._default(perlFlag, true),
  dieOnMissingInclude: z._default(perlFlag, true),
  caseSensitive: z._default(perlFlag, false),
  globalVars: z._default(perlFlag, false),
  loopContextVars: z._default(perlFlag, false),
  vanguardCompatibilityMode: z._default(perlFlag, false),
  searchPathOnInclude: z._default(perlFlag, false),
  noIncludes: z._default(perlFlag, false),
  maxIncludes: z._default(count, 10),
  path: z._default(
    z.lazy(() => oneOrMany(z.string())),
    [],
  ),
  defaultEscape: z.optional(escapeName),
  filter: z._default(
    z.lazy(() => oneOrMany(filter)),
    [],
  ),
  associate: z._default(
    z.lazy(() => oneOrMany(z.custom<object>(isRecord, 'Expected an object'))),
    [],
  ),
  functions: z._default(functionsByName, {}),
  cacheLazyVars: z._default(perlFlag, false),
  cacheLazyLoops: z._default(perlFlag, false),
  utf8: z._default(perlFlag, false),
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
