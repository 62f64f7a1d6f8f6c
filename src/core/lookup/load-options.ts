import { folders, isLayout, LAYOUT_RULE } from '../../../config/schema.js';
import { didYouMean } from '../../../config/spelling.js';
import { isRecord } from '../../../config/values.js';
import { ConfigError, RenderError } from '../errors.js';
import { readingConfig } from '../failures.js';
import type { LoadOptions } from '../types.js';
import { absolutePaths, type Settings } from './settings.js';

const LOAD_KEYS = [
  'file',
  'string',
  'addIncludePaths',
  'app',
  'signal',
  'locals',
  'schema',
  'confineLayout',
];
const PERL_PATHS_KEY = 'add_include_paths';

/** A load's layout is no part of its config, so that naming one costs nothing. */
const NOT_IN_CONFIG = new Set([...LOAD_KEYS, PERL_PATHS_KEY, 'layout']);

/** Options that are about one template, or that reach components in another way. */
const NOT_HANDED_DOWN = new Set(
  'file string type layout confineLayout hooks schema locals app signal'.split(' '),
);

/** The argument of `load`, with its faults reported. */
export function checkedOptions(template: string | LoadOptions): LoadOptions {
  if (typeof template === 'string') return { file: template };
  if (!isRecord(template as unknown)) {
    throw new ConfigError('', 'Expected the name of a template, or load options');
  }
  const { schema, signal, layout } = template;
  if (layout !== undefined && !isLayout(layout)) throw new ConfigError('layout', LAYOUT_RULE);
  if (schema !== undefined && typeof schema?.safeParse !== 'function') {
    throw new ConfigError('schema', 'Expected a zod schema');
  }
  if (
    signal !== undefined &&
    typeof signal !== 'function' &&
    typeof signal?.addEventListener !== 'function'
  ) {
    throw new ConfigError('signal', 'Expected an AbortSignal');
  }
  return { ...template };
}

/** The text of `string`, which a load without a `file` must have. */
export function textOf({ file, string }: LoadOptions): string | undefined {
  const isLines = Array.isArray(string) && string.every((line) => typeof line === 'string');
  if (!isLines && string !== undefined && typeof string !== 'string') {
    throw new ConfigError('string', 'Expected text, or an array of lines');
  }
  if (typeof file !== 'string' && (file !== undefined || string === undefined)) {
    throw new ConfigError('file', 'Expected the name of a template in "file", or a "string"');
  }
  if (typeof string !== 'object') return string;
  const isBare = (line: string, index: number): boolean =>
    index < string.length - 1 && !line.endsWith('\n');
  return string.map((line, index) => (isBare(line, index) ? `${line}\n` : line)).join('');
}

export function foldersAt(key: string, given: unknown, { host, baseDir }: Settings): string[] {
  return absolutePaths(
    readingConfig(() => folders(given, [key])),
    baseDir,
    host,
  );
}

export function includePathsOf(options: LoadOptions, settings: Settings): readonly string[] {
  const added = options.addIncludePaths ?? (options as Record<string, unknown>)[PERL_PATHS_KEY];
  if (added === undefined) return settings.includePaths;
  return [...foldersAt('addIncludePaths', added, settings), ...settings.includePaths];
}

function picked(options: LoadOptions, leftOut: ReadonlySet<string>): LoadOptions | undefined {
  let kept: Record<string, unknown> | undefined;
  for (const key of Object.keys(options) as (keyof LoadOptions)[]) {
    if (leftOut.has(key) || options[key] === undefined) continue;
    kept ??= {};
    kept[key] = options[key];
  }
  return kept;
}

/** The config keys among the options of a load, if it has any. */
export function configIn(options: LoadOptions): LoadOptions | undefined {
  return picked(options, NOT_IN_CONFIG);
}

function perLoadHelper(): never {
  throw new RenderError('A helper that was given to a load can be called only by its output');
}

/** A render finds the helpers of its load by itself, so a config needs only their names. */
export function withoutOwnHelpers(over: LoadOptions, settings: Settings): LoadOptions | undefined {
  const entries = isRecord(over.helpers) ? Object.entries(over.helpers) : undefined;
  if (!entries?.every(([, helper]) => typeof helper === 'function')) return over;
  const added = entries.filter(([name]) => !Object.hasOwn(settings.helpers, name));
  const names = Object.fromEntries(added.map(([name]) => [name, perLoadHelper]));
  return configIn({ ...over, helpers: added.length > 0 ? names : undefined });
}

/** Likewise for the options that a driver reads at each render. */
export function withCompiledOptions(
  over: LoadOptions,
  settings: Settings,
): LoadOptions | undefined {
  if (!isRecord(over.drivers) || over.customDrivers) return over;
  const entries = Object.entries(over.drivers).flatMap(([type, entry]) => {
    const kept = (isRecord(entry) && settings.classOf(type)?.compiledOptions?.(entry)) || entry;
    const isEmptied = kept !== entry && Object.values(kept).every((value) => value === undefined);
    return isEmptied ? [] : [[type, kept]];
  });
  return configIn({
    ...over,
    drivers: entries.length > 0 ? Object.fromEntries(entries) : undefined,
  });
}

/** Those of a load's options that the loads of its components inherit, if there are any. */
export function handedDown(options: LoadOptions): LoadOptions | undefined {
  return picked(options, NOT_HANDED_DOWN);
}

/** A slip in a key of a load would otherwise be reported as an unknown key of the config. */
export function refuseNearMisses(config: LoadOptions): void {
  for (const key of Object.keys(config)) {
    const hint = key === 'includePaths' ? '' : didYouMean(key, LOAD_KEYS);
    if (hint) throw new ConfigError(key, `Unknown key.${hint}`);
  }
}
