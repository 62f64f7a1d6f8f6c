import { resolve } from 'node:path';
import { type SplitOptions, splitOptions } from '../../../config/driver-options.js';
import { DEFAULT_LIMITS, type Limits } from '../../../config/limits.js';
import type { ParsedConfig } from '../../../config/schema.js';
import { checkEncoding } from '../../node/decode.js';
import type { DriverClass } from '../driver.js';
import { type BuiltInDrivers, Registry } from './registry.js';
import type { Component, Config, Helper, Hooks, Sources } from '../types.js';

export type HookLists = { [Name in keyof Hooks]: Hooks[Name][] };

export interface DriverSettings extends SplitOptions {
  driverClass: DriverClass;
}

/** A config with its defaults filled in and its drivers checked. */
export interface Settings extends Pick<Config, 'templateFilenameGenerator' | 'componentHandler'> {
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
  hooks: HookLists;
}

export function resolveSettings(config: ParsedConfig, builtIn: BuiltInDrivers): Settings {
  // The schema has checked that these are functions. Their signatures are taken on trust.
  const typed = config as Config;
  const registry = new Registry(builtIn, typed.customDrivers);
  const types = config.type ?? [registry.defaultType];
  const drivers = new Map<string, DriverSettings>();
  for (const type of new Set([...types, ...Object.keys(config.drivers ?? {})])) {
    const driverClass = registry.get(type, types.includes(type) ? 'type' : `drivers.${type}`);
    const split = splitOptions(type, config.drivers?.[type] ?? {}, driverClass);
    drivers.set(type, { driverClass, ...split });
  }
  if (config.encoding) checkEncoding(config.encoding);
  const baseDir = resolve(config.baseDir ?? '.');
  const {
    load = [],
    preProcess = [],
    postProcess = [],
    forwardPrerun = [],
  } = (config.hooks ?? {}) as Partial<HookLists>;
  return {
    types,
    drivers,
    baseDir,
    includePaths: (config.includePaths ?? ['.']).map((path) => resolve(baseDir, path)),
    autoAddTemplateExtension: config.autoAddTemplateExtension ?? true,
    escape: config.escape,
    encoding: config.encoding,
    reload: config.reload ?? process.env.NODE_ENV !== 'production',
    cacheSize: config.cacheSize ?? 1500,
    layout: config.layout ?? false,
    layoutType: config.layoutType ?? (types[0] as string),
    helpers: typed.helpers ?? {},
    sources: typed.sources,
    limits: { ...DEFAULT_LIMITS, ...config.limits },
    components: new Map(Object.entries(typed.components ?? {})),
    hooks: { load, preProcess, postProcess, forwardPrerun },
    templateFilenameGenerator: typed.templateFilenameGenerator,
    componentHandler: typed.componentHandler,
  };
}
