import { mergeConfig } from '../../config/merge.js';
import type { ParsedConfig } from '../../config/schema.js';
import { BoundedCache } from './cache/bounded-cache.js';
import { checkTemplate } from './cache/check.js';
import { CompiledCache } from './cache/compiled-cache.js';
import { fingerprint, identityOf } from './cache/fingerprint.js';
import { runComponent } from './components/handler.js';
import { DriverPool } from './driver-pool.js';
import type { TemplateError } from './errors.js';
import { readingConfig } from './failures.js';
import {
  checkedOptions,
  configIn,
  foldersAt,
  includePathsOf,
  refuseNearMisses,
  textOf,
  withCompiledOptions,
  withoutOwnHelpers,
} from './lookup/load-options.js';
import type { Platform } from './lookup/registry.js';
import { type HookLists, readConfig, resolveSettings, type Settings } from './lookup/settings.js';
import { runHook } from './render/hooks.js';
import { addParams, LoadedTemplate } from './render/loaded-template.js';
import type { Page } from './render/page.js';
import { assignParams } from './render/params.js';
import type { Origin } from './render/pending.js';
import type { Loader, Scope } from './render/scope.js';
import type { LoadEvent, LoadOptions } from './types.js';

const OVERLAYS_KEPT = 64;
const CACHES_KEPT = 128;
const NO_NAMES: readonly string[] = [];

function wrappingIn({ layout, confineLayout }: LoadOptions): Page['wrapping'] {
  if (layout === undefined) return undefined;
  return {
    names: layout ? [layout].flat() : NO_NAMES,
    chosenBy: confineLayout ? 'request' : 'load',
  };
}

/** The config in force: that of a `Templates`, or that of a load with config keys of its own. */
export class ActiveConfig implements Loader {
  readonly settings: Settings;
  private readonly overlays = new BoundedCache<string, ActiveConfig>(OVERLAYS_KEPT);
  private readonly caches = new BoundedCache<string, CompiledCache>(CACHES_KEPT);
  private usualCache: CompiledCache;
  /** What a load by name alone has decided, where that cannot come out otherwise next time. */
  private readonly pages: BoundedCache<string, Page>;

  constructor(
    private config: ParsedConfig,
    private readonly platform: Platform,
    private readonly drivers = new DriverPool(),
  ) {
    this.settings = resolveSettings(config, platform);
    // A later change of the working folder or of NODE_ENV must not reach loads with own config.
    this.config = { ...config, baseDir: this.settings.baseDir, reload: this.settings.reload };
    this.usualCache = this.createCache(this.settings.includePaths);
    this.pages = new BoundedCache(this.settings.cacheSize);
  }

  load(template: string | LoadOptions, scope?: Scope): LoadedTemplate {
    const known = typeof template === 'string' && !scope && this.pages.get(template);
    return known ? new LoadedTemplate(known, undefined) : this.loadAnew(template, scope);
  }

  private loadAnew(template: string | LoadOptions, scope?: Scope): LoadedTemplate {
    const locals = typeof template === 'object' ? template?.locals : undefined;
    // First, so that no failure of the load leaves a promise among them unwatched.
    let params = locals ? addParams({}, locals, this.settings.host) : undefined;
    const given = checkedOptions(template);
    const options = scope?.options ? { ...scope.options, ...given } : given;
    const config = this.under(options);
    const { settings } = config;
    const text = textOf(options);
    let { file } = options;
    let includePaths = includePathsOf(options, settings);
    if (settings.hooks.load.length > 0) {
      const app = options.app ?? scope?.app;
      const event: LoadEvent = { file, includePaths: [...includePaths], params: params ?? {}, app };
      for (const hook of settings.hooks.load) runHook('load', () => hook(event));
      file = event.file;
      includePaths = foldersAt('includePaths', event.includePaths, settings);
      params = assignParams({}, event.params);
    }
    const cache = config.cacheFor(includePaths);
    const entry = cache.open(file, text);
    const optionalParams = params ? Object.keys(params) : NO_NAMES;
    const page: Page = {
      entry,
      cache,
      settings,
      loader: this,
      options,
      optionalParams,
      wrapping: wrappingIn(options),
      asLayout: undefined,
      loadedIn: scope,
    };
    const isByName = typeof template === 'string' && !scope && !params;
    if (isByName && cache.trusts(entry.driver)) this.pages.set(template, page);
    return new LoadedTemplate(page, params);
  }

  embed(scope: Scope, name: string, args: readonly unknown[], origin: Origin): string {
    return runComponent(scope, name, args, origin);
  }

  check(template: string | LoadOptions): TemplateError[] {
    const options = checkedOptions(template);
    const config = this.under(options);
    const cache = config.cacheFor(includePathsOf(options, config.settings));
    return checkTemplate(cache, options.file, textOf(options));
  }

  /** Adds hooks, also for the templates that have been loaded already. */
  addHooks(hooks: object): void {
    const over = readConfig({ hooks }, this.platform);
    this.config = mergeConfig(this.config, over);
    this.pages.clear();
    for (const { settings } of [this, ...this.overlays.values()]) {
      settings.hooks = mergeConfig({ hooks: settings.hooks }, over).hooks as HookLists;
    }
  }

  clearCache(): void {
    this.drivers.clear();
    this.overlays.clear();
    this.caches.clear();
    this.pages.clear();
    this.usualCache = this.createCache(this.settings.includePaths);
  }

  /** The config for another to lie over. Its types stay named, so that its layout is still found. */
  asBase(): ParsedConfig {
    const drivers = Object.fromEntries(this.settings.types.map((type) => [type, {}]));
    return { ...mergeConfig({ drivers }, this.config), layoutType: this.settings.layoutType };
  }

  private cacheFor(includePaths: readonly string[]): CompiledCache {
    if (includePaths === this.settings.includePaths) return this.usualCache;
    const key = includePaths.join('\0');
    return this.caches.get(key) ?? this.caches.set(key, this.createCache(includePaths));
  }

  private createCache(includePaths: readonly string[]): CompiledCache {
    const { settings, drivers } = this;
    return new CompiledCache(settings, includePaths, (type) => drivers.get(type, settings));
  }

  /** The config that is in force for a load. */
  private under(options: LoadOptions): ActiveConfig {
    let over = configIn(options);
    if (over?.helpers) over = withoutOwnHelpers(over, this.settings);
    if (over?.drivers) over = withCompiledOptions(over, this.settings);
    if (!over) return this;
    const { sources } = over;
    const isObject = Object(sources) === sources;
    const key = fingerprint(isObject ? { ...over, sources: identityOf(sources as object) } : over);
    return this.overlays.get(key) ?? this.overlays.set(key, this.createOverlay(over));
  }

  private createOverlay(over: LoadOptions): ActiveConfig {
    refuseNearMisses(over);
    const base = over.customDrivers ? this.config : this.asBase();
    const config = mergeConfig(base, readConfig(over, this.platform));
    return readingConfig(() => new ActiveConfig(config, this.platform, this.drivers));
  }
}
