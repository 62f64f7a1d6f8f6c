import type { Path } from './problem.js';
import {
  listOf,
  only,
  type Read,
  readFlag,
  readFunction,
  readFunctions,
  someOf,
  tableOf,
  unless,
  wrongKind,
} from './readers.js';
import { type Callable, isCallable, isRecord } from './values.js';

const name = only<string>((value) => typeof value === 'string' && value !== '', 'Expected a name');

const someTypes = only<string[]>(
  (types) => (types as string[]).length > 0,
  'Expected at least one type',
);

const folder = only<string | URL>(
  (value) => typeof value === 'string' || (value instanceof URL && value.protocol === 'file:'),
  'Expected the path of a folder',
);

export const folders = listOf(folder);

function faultOfCount(value: unknown): string | false {
  if (!Number.isFinite(value)) return wrongKind('number', value);
  if (!Number.isInteger(value)) return wrongKind('int', value);
  if (Number(value) <= 0) return 'Too small: expected number to be >0';
  return !Number.isSafeInteger(value) && `Too big: expected int to be <=${Number.MAX_SAFE_INTEGER}`;
}

const ceiling = unless<number>((value) => {
  if (Number.isInteger(value)) return faultOfCount(value);
  return value !== Number.POSITIVE_INFINITY && 'Expected a positive whole number';
});

export const LIMIT_KEYS = {
  sourceSize: ceiling,
  nesting: ceiling,
  includeDepth: ceiling,
  embedDepth: ceiling,
  outputSize: ceiling,
  expansion: ceiling,
};

export const HOOK_KEYS = {
  load: listOf(readFunction),
  preProcess: listOf(readFunction),
  postProcess: listOf(readFunction),
  forwardPrerun: listOf(readFunction),
};

export const LAYOUT_RULE = 'Expected the name of a template, a list of names, or false';

export function isLayout(value: unknown): boolean {
  const isName = (one: unknown): boolean => typeof one === 'string' && one !== '';
  if (value === false || value === 0 || value === null) return true;
  return Array.isArray(value) ? value.every(isName) : isName(value);
}

function layout(value: unknown, path: Path): string | string[] | false {
  return only<string | string[] | false>(isLayout, LAYOUT_RULE)(value, path) || false;
}

/** Changes when a built module would be misread. Other code alone is no reason: that goes by hash. */
export const BUILD_FORMAT = 1;

const sections = tableOf(only<Record<string, unknown>>(isRecord, 'Expected an object'));

/** The top level of a config. Every key is optional, so that one config can lie over another. */
export const CONFIG_KEYS = {
  type: (value: unknown, path: Path): string[] => someTypes(listOf(name)(value, path), path),
  includePaths: folders,
  baseDir: folder,
  autoAddTemplateExtension: readFlag,
  escape: only<'html' | 'none'>(
    (value) => value === 'html' || value === 'none',
    'Invalid option: expected one of "html"|"none"',
  ),
  encoding: name,
  reload: readFlag,
  cacheSize: unless<number>(faultOfCount),
  layout,
  partialPaths: folders,
  layoutPaths: folders,
  compiledCode: only<object>(isRecord, 'Expected what anytemplate build has written'),
  built: only<{ drivers: Record<string, Record<string, unknown>> }>(
    (value) => isRecord(value) && value.format === BUILD_FORMAT,
    'It is from another version of anytemplate. Build again, with: anytemplate build',
  ),
  helpers: readFunctions,
  sources: only<object>(
    (value) => isCallable(value) || isRecord(value),
    'Expected an object, a Map or a function',
  ),
  limits: someOf(LIMIT_KEYS),
  components: readFunctions,
  hooks: someOf(HOOK_KEYS),
  named: sections,
  templateFilenameGenerator: readFunction,
  componentHandler: readFunction,
  customDrivers: only<Callable[] | Record<string, Callable>>(
    (value) => typeof value === 'object' && !!value && Object.values(value).every(isCallable),
    'Expected a list of classes that extend Driver',
  ),
  drivers: sections,
};

export type ParsedConfig = Read<typeof CONFIG_KEYS> & {
  /** The first type of the config that named the layout, if this one lies over that. */
  layoutType?: string | undefined;
};
