import { type SplitOptions, splitOptions } from '../../../config/driver-options.js';
import { DEFAULT_LIMITS, type Limits } from '../../../config/limits.js';
import { parseConfig } from '../../../config/parse.js';
import type { ParsedConfig } from '../../../config/schema.js';
import type { DriverClass } from '../driver.js';
import { readingConfig } from '../failures.js';
import type { Host } from '../host.js';
import type { Component, Config, Helper, Hooks, Sources } from '../types.js';
import { type Platform, Registry } from './registry.js';

export type HookLists = { [Name in keyof Hooks]: Hooks[Name][] };

export interface DriverSettings extends SplitOptions {
  driverClass: DriverClass;
}

/** A config with its defaults filled in and its drivers checked. */
export interface Settings extends Pick<Config, 'templateFilenameGenerator' | 'componentHandler'> {
  host: Host;
  types: string[];
  /** Every type that the config names, whether in `type` or in `drivers`. */
  drivers: Map<string, DriverSettings>;
  baseDir: string;
  includePaths: string[];
  autoAddTemplateExtension: boolean;
  escape: 'html' | 'none' | undefined;
  encoding: string | undefined;
  reload: boolean;
  cacheSize: number;
  layout: string | false;
  /** The type of a layout whose name in `sources` has no extension. */
  layoutType: string;
  helpers: Record<string, Helper>;
  sources: Sources | undefined;
  limits: Limits;
  components: Map<string, Component>;
  hasComponents: boolean;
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
  const registry = new Registry(platform, typed.customDrivers);
  const types = config.type ?? [registry.defaultType];
  const drivers = new Map<string, DriverSettings>();
  for (const type of new Set([...types, ...Object.keys(config.drivers ?? {})])) {
    const driverClass = registry.get(type, types.includes(type) ? 'type' : `drivers.${type}`);
    const split = splitOptions(type, config.drivers?.[type] ?? {}, driverClass);
    drivers.set(type, { driverClass, ...split });
  }
  const { host } = platform;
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
    types,
    drivers,
    baseDir,
    includePaths: absolutePaths(config.includePaths ?? ['.'], baseDir, host),
    autoAddTemplateExtension: config.autoAddTemplateExtension ?? true,
    escape: config.escape,
    encoding: config.encoding,
    reload: config.reload ?? host.environment('NODE_ENV') !== 'production',
    cacheSize: config.cacheSize ?? 1500,
    layout: config.layout ?? false,
    layoutType: config.layoutType ?? (types[0] as string),
    helpers: typed.helpers ?? {},
    sources: typed.sources,
    limits: { ...DEFAULT_LIMITS, ...config.limits },
    components,
    hasComponents: components.size > 0 || typed.componentHandler !== undefined,
    hooks: { load, preProcess, postProcess, forwardPrerun },
    templateFilenameGenerator: typed.templateFilenameGenerator,
    componentHandler: typed.componentHandler,
  };
}
