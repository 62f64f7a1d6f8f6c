import { dirname, extname, resolve } from 'node:path';
import type { ParsedConfig } from '../../config/schema.js';
import { BoundedCache } from '../core/cache/bounded-cache.js';
import { ConfigError } from '../core/errors.js';
import { readingConfig } from '../core/failures.js';
import { typesClaiming } from '../core/lookup/candidates.js';
import { readConfig, resolveSettings, type Settings } from '../core/lookup/settings.js';
import { excuseRejections } from '../core/render/params.js';
import type { Params } from '../core/template.js';
import { Templates } from '../core/templates.js';
import type { Config, LoadOptions, PerlConfig } from '../core/types.js';
import { platform } from '../entries/platform.js';
import { type Callback, callBack, logThrown } from './express-callback.js';
import { type AdapterOptions, checkOptions } from './options.js';
import { Renderer } from './renderer.js';

export interface EngineOptions extends AdapterOptions {
  /** Gives the load options of one render, from its params and locals. */
  loadOptions?(params: Params): LoadOptions | undefined;
}

/** What `app.engine` takes. */
export type ViewEngine = (file: string, params: object, callback: Callback) => void;

type Folders = string | readonly string[];

/** The settings of the app that is rendering. */
interface AppSettings {
  readonly views: Folders;
  readonly 'view cache'?: unknown;
  readonly 'view options'?: unknown;
}

/** What Express's settings decide about a render. */
interface Lookup {
  readonly folders: readonly string[];
  readonly extension: string;
  readonly isCached: boolean;
}

const LOOKUPS_KEPT = 64;
const engines = new WeakSet<object>();

export function isEngine(value: unknown): boolean {
  return engines.has(value as object);
}

/** A param may have replaced `settings`, but no data from a request holds Express's View class. */
function appSettingsIn({ settings }: Params): AppSettings | undefined {
  const isGenuine = typeof (settings as Params | undefined)?.view === 'function';
  return isGenuine ? (settings as AppSettings) : undefined;
}

/** Express calls an engine as a method of its view, whose `root` no param can change. */
function lookupOf(view: unknown, file: string, params: Params): Lookup {
  const settings = appSettingsIn(params);
  if (settings?.['view options']) {
    platform.host.warn(`engine() does not read the setting "view options": move it to the config`);
  }
  const root = (view as { root?: Folders } | undefined)?.root ?? settings?.views ?? dirname(file);
  return {
    folders: typeof root === 'string' ? [root] : root,
    extension: extname(file),
    isCached: settings ? Boolean(settings['view cache']) : params.cache === true,
  };
}

function typeFor(extension: string, config: ParsedConfig, settings: Settings): string {
  const [type = config.type?.[0]] = typesClaiming(`view${extension}`, settings.types, settings);
  if (type !== undefined) return type;
  throw new ConfigError('type', `No engine has the extension "${extension}", so name its type`);
}

function templatesFor(lookup: Lookup, config: ParsedConfig, settings: Settings): Templates {
  const { folders, extension, isCached } = lookup;
  const type = typeFor(extension, config, settings);
  const others = settings.driverOf(type).options.templateExtension;
  const over: Config = {
    baseDir: settings.baseDir,
    includePaths: [
      ...folders.map((folder) => resolve(folder)),
      ...(config.includePaths ? settings.includePaths : []),
    ],
    reload: config.reload ?? !isCached,
    // Layouts and partials have the extension of the page, whatever that is.
    drivers: { [type]: { templateExtension: [...new Set([extension, ...others])] } },
  };
  // Unlike a `type`, this leaves a name with another extension to that extension's engine.
  return new Templates(over, { ...platform, defaultType: type }, config);
}

/** A view engine for `app.engine`, under which Express finds the page as it always does. */
export function engine(config: Config | PerlConfig = {}, options: EngineOptions = {}): ViewEngine {
  if (typeof (config as Partial<Templates> | null)?.load === 'function') {
    throw new ConfigError('', 'engine() takes a config, not the result of createTemplates()');
  }
  checkOptions(options, ['loadOptions']);
  const { loadOptions, ...common } = options;
  if (loadOptions !== undefined && typeof loadOptions !== 'function') {
    throw new ConfigError('loadOptions', 'Expected a function');
  }
  const parsed = readConfig(config, platform);
  const settings = readingConfig(() => resolveSettings(parsed, platform));
  const renderers = new BoundedCache<string, Renderer>(LOOKUPS_KEPT);

  function rendererFor(lookup: Lookup): Renderer {
    const key = `${lookup.isCached}\0${lookup.extension}\0${lookup.folders.join('\0')}`;
    return (
      renderers.get(key) ??
      renderers.set(key, new Renderer(templatesFor(lookup, parsed, settings), common))
    );
  }

  function render(view: unknown, file: string, params: Params): Promise<string> {
    try {
      const own = loadOptions?.(params);
      // Express has merged the locals into the params, so a template is free not to use any.
      const request = { app: undefined, locals: params, signal: undefined };
      const renderer = rendererFor(lookupOf(view, file, params));
      return renderer.text(own ? { ...own, file } : file, undefined, request);
    } catch (thrown) {
      excuseRejections(params);
      return Promise.reject(thrown);
    }
  }

  const viewEngine: ViewEngine = function (this: unknown, file, params, callback) {
    // As with other engines, a callback that throws at the page is told of that.
    const tellOfThrow: Callback = (error, html) => {
      if (error) return callback(error);
      try {
        callback(null, html);
      } catch (thrown) {
        callback(thrown as Error);
      }
    };
    callBack(render(this, file, params as Params), tellOfThrow).catch(logThrown);
  };
  engines.add(viewEngine);
  return viewEngine;
}
