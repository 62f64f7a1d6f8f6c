import { resolve } from 'node:path';
import { mergeConfig } from '../../config/merge.js';
import { parseConfig } from '../../config/parse.js';
import { parseAt } from '../../config/problem.js';
import { folders, type ParsedConfig } from '../../config/schema.js';
import { didYouMean } from '../../config/spelling.js';
import { isRecord } from '../../config/values.js';
import { BoundedCache } from './cache/bounded-cache.js';
import type { Caller } from './render/scope.js';
import { Engines } from './cache/driver-pool.js';
import { ConfigError } from './errors.js';
import { readingConfig } from './failures.js';
import { fingerprint, identityOf } from './cache/fingerprint.js';
import { runHook } from './render/hooks.js';
import type { LoadedPage, Page, PageLoader } from './render/page.js';
import { assignParams, type Params } from './render/params.js';
import { Profile } from './profile.js';
import type { BuiltInDrivers } from './lookup/registry.js';
import { type HookLists, resolveSettings } from './lookup/settings.js';
import type { LoadEvent, LoadOptions } from './types.js';

const PROFILES_KEPT = 64;
const LOAD_KEYS = ['file', 'string', 'addIncludePaths', 'app', 'signal', 'locals', 'schema'];

/** What a load asks for, before any file is read. */
export interface Request {
  options: LoadOptions;
  profile: Profile;
  includePaths: string[];
  text: string | undefined;
}

function textOf(string: unknown): string | undefined {
  if (string === undefined || typeof string === 'string') return string;
  if (!Array.isArray(string) || string.some((line) => typeof line !== 'string')) {
    throw new ConfigError('string', 'Expected text, or an array of lines');
  }
  const isBare = (line: string, index: number): boolean =>
    index < string.length - 1 && !line.endsWith('\n');
  return string.map((line, index) => (isBare(line, index) ? `${line}\n` : line)).join('');
}

/** Options that are about one template, or that reach components in another way. */
const NOT_HANDED_DOWN = [
  'file',
  'string',
  'type',
  'layout',
  'hooks',
  'schema',
  'locals',
  'app',
  'signal',
];

function handedDown(options: LoadOptions): LoadOptions | undefined {
  const kept = Object.entries(options).filter(([key]) => !NOT_HANDED_DOWN.includes(key));
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

function inheriting(outer: LoadOptions, template: string | LoadOptions): LoadOptions {
  return { ...outer, ...(typeof template === 'string' ? { file: template } : template) };
}

/** Turns the argument of `load` into a page, under the config of one `Templates`. */
export class Loader implements PageLoader {
  profile: Profile;
  private readonly engines = new Engines();
  private readonly profiles = new BoundedCache<string, Profile>(PROFILES_KEPT);

  constructor(
    private config: ParsedConfig,
    private readonly builtIn: BuiltInDrivers,
  ) {
    this.profile = new Profile(resolveSettings(config, builtIn), this.engines);
    // A later change of the working folder or of NODE_ENV must not reach loads with own config.
    const { baseDir, reload } = this.profile.settings;
    this.config = { ...config, baseDir, reload };
  }

  /** Adds hooks, also for the templates that have been loaded already. */
  addHooks(over: ParsedConfig): void {
    this.config = mergeConfig(this.config, over);
    for (const { settings } of [this.profile, ...this.profiles.values()]) {
      settings.hooks = mergeConfig({ hooks: settings.hooks }, over).hooks as HookLists;
    }
  }

  clearCache(): void {
    this.engines.clear();
    this.profiles.clear();
    this.profile = new Profile(this.profile.settings, this.engines);
  }

  request(template: string | LoadOptions): Request {
    const options = typeof template === 'string' ? { file: template } : template;
    if (!isRecord(options as unknown)) {
      throw new ConfigError('', 'Expected the name of a template, or load options');
    }
    const profile = this.profileFor(options);
    const text = textOf(options.string);
    if (typeof options.file !== 'string' && (options.file !== undefined || text === undefined)) {
      throw new ConfigError('file', 'Expected the name of a template in "file", or a "string"');
    }
    if (options.schema !== undefined && typeof options.schema?.safeParse !== 'function') {
      throw new ConfigError('schema', 'Expected a zod schema');
    }
    if (options.signal !== undefined && typeof options.signal?.addEventListener !== 'function') {
      throw new ConfigError('signal', 'Expected an AbortSignal');
    }
    let { includePaths } = profile.settings;
    const added = options.addIncludePaths ?? Reflect.get(options, 'add_include_paths');
    if (added !== undefined) {
      const paths = readingConfig(() => parseAt(folders, added, ['addIncludePaths']));
      const first = paths.map((path) => resolve(profile.settings.baseDir, path));
      includePaths = [...first, ...includePaths];
    }
    return { options, profile, includePaths, text };
  }

  load(template: string | LoadOptions, caller?: Caller): LoadedPage {
    const request = this.request(caller?.options ? inheriting(caller.options, template) : template);
    const { options, profile, text } = request;
    const { hooks, baseDir } = profile.settings;
    const app = options.app ?? caller?.app;
    let { includePaths } = request;
    let { file } = options;
    let params: Params = options.locals ? assignParams({}, options.locals) : {};
    if (hooks.load.length > 0) {
      const event: LoadEvent = { file, includePaths: [...includePaths], params, app };
      for (const hook of hooks.load) runHook('load', () => hook(event));
      file = event.file;
      includePaths = readingConfig(() =>
        parseAt(folders, event.includePaths, ['includePaths']),
      ).map((path) => resolve(baseDir, path));
      params = assignParams({}, event.params);
    }
    const names = Object.keys(params);
    const { shelf, entry } = profile.library(includePaths).open(file, text);
    const page: Page = {
      shelf,
      entry,
      loader: this,
      profile,
      includePaths,
      layout: options.layout === undefined ? undefined : options.layout || false,
      app,
      signal: options.signal,
      schema: options.schema,
      optionalParams: names.length > 0 ? new Set(names) : undefined,
      handedDown: handedDown(options),
      caller,
    };
    return { page, params };
  }

  /** The config for another to lie over. Its types stay named, so that its layout is still found. */
  asBase(): ParsedConfig {
    const drivers = Object.fromEntries(this.profile.settings.types.map((type) => [type, {}]));
    return {
      ...mergeConfig({ drivers }, this.config),
      layoutType: this.profile.settings.layoutType,
    };
  }

  private profileFor(options: LoadOptions): Profile {
    const own = Object.entries(options).filter(
      ([key, value]) =>
        value !== undefined && !LOAD_KEYS.includes(key) && key !== 'add_include_paths',
    );
    if (own.length === 0) return this.profile;
    const over: LoadOptions = Object.fromEntries(own);
    const { sources } = over;
    const key = fingerprint({
      ...over,
      sources: Object(sources) === sources ? identityOf(sources as object) : sources,
    });
    return this.profiles.get(key) ?? this.profiles.set(key, this.createProfile(over));
  }

  private createProfile(over: LoadOptions): Profile {
    for (const key of Object.keys(over)) {
      const hint = key === 'includePaths' ? '' : didYouMean(key, LOAD_KEYS);
      if (hint) throw new ConfigError(key, `Unknown key.${hint}`);
    }
    return readingConfig(() => {
      const base = over.customDrivers ? this.config : this.asBase();
      const config = mergeConfig(base, parseConfig(over, this.builtIn.aliases));
      return new Profile(resolveSettings(config, this.builtIn), this.engines);
    });
  }
}
