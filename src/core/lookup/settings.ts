import { DEFAULT_LIMITS, type Limits } from '../../../config/limits.js';
import { parseConfig } from '../../../config/parse.js';
import type { ParsedConfig } from '../../../config/schema.js';
import { hostFor } from '../built-host.js';
import { readingConfig } from '../failures.js';
import type { Host } from '../host.js';
import type { Component, Config, Helper, Hooks, Sources } from '../types.js';
import { type Drivers, resolveDrivers } from './driver-settings.js';
import type { Platform } from './registry.js';

export type HookLists = { [Name in keyof Hooks]: Hooks[Name][] };

/** A config with its defaults filled in and its drivers checked. */
export interface Settings
  extends Drivers,
    Pick<Config, 'templateFilenameGenerator' | 'componentHandler'> {
  host: Host;
  baseDir: string;
  includePaths: string[];
  autoAddTemplateExtension: boolean;
  escape: 'html' | 'none' | undefined;
  encoding: string | undefined;
  reload: boolean;
  cacheSize: number;
  partialPaths: string[];
  layoutPaths: string[];
  wrapping: { names: readonly string[]; chosenBy: 'config' } | undefined;
  /** The type of a layout whose name in `sources` has no extension. */
  layoutType: string;
  helpers: Record<string, Helper>;
  sources: Sources | undefined;
  limits: Limits;
  components: Map<string, Component>;
  /** Whether a render can run a function of the config, which might change its params. */
  hasFunctions: boolean;
  hooks: HookLists;
}

/** Validates a config that lies at `path` in another. */
export function readConfig(config: unknown, { aliases }: Platform, path?: string[]): ParsedConfig {
  return readingConfig(() => parseConfig(config, aliases), path);
}

export function absolutePaths(
  given: readonly (string | URL)[],
  base: string,
  host: Host,
): string[] {
  return given.map((one) =>
    host.paths.resolve(base, one instanceof URL ? host.pathOfUrl(one) : one),
  );
}

export function resolveSettings(config: ParsedConfig, platform: Platform): Settings {
  // The schema has checked that these are functions. Their signatures are taken on trust.
  const typed = config as Config;
  const drivers = resolveDrivers(config, platform);
  const host = hostFor(typed, platform.host);
  if (config.encoding) host.checkEncoding(config.encoding);
  const [baseDir = ''] = absolutePaths([config.baseDir ?? '.'], '.', host);
  const {
    load = [],
    preProcess = [],
    postProcess = [],
    forwardPrerun = [],
  } = (config.hooks ?? {}) as Partial<HookLists>;
  const components = new Map(Object.entries(typed.components ?? {}));
  return {
    host,
    ...drivers,
    baseDir,
    includePaths: absolutePaths(config.includePaths ?? ['.'], baseDir, host),
    autoAddTemplateExtension: config.autoAddTemplateExtension ?? true,
    escape: config.escape,
    encoding: config.encoding,
    reload: config.reload ?? host.environment('NODE_ENV') !== 'production',
    cacheSize: config.cacheSize ?? 1500,
    partialPaths: absolutePaths(config.partialPaths ?? [], baseDir, host),
    layoutPaths: absolutePaths(config.layoutPaths ?? [], baseDir, host),
    wrapping: config.layout ? { names: [config.layout].flat(), chosenBy: 'config' } : undefined,
    layoutType: config.layoutType ?? (drivers.types[0] as string),
    helpers: typed.helpers ?? {},
    sources: typed.sources,
    limits: { ...DEFAULT_LIMITS, ...config.limits },
    components,
    hasFunctions:
      components.size + Object.keys(typed.helpers ?? {}).length > 0 || !!typed.componentHandler,
    hooks: { load, preProcess, postProcess, forwardPrerun },
    templateFilenameGenerator: typed.templateFilenameGenerator,
    componentHandler: typed.componentHandler,
  };
}
