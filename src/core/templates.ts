import type { z } from 'zod';
import { mergeConfig } from '../../config/merge.js';
import { parseConfig } from '../../config/parse.js';
import type { ParsedConfig } from '../../config/schema.js';
import { didYouMean } from '../../config/spelling.js';
import { BoundedCache } from './cache/bounded-cache.js';
import { outermostCaller } from './render/scope.js';
import { checkTemplate } from './cache/check.js';
import { forwardAwaiting, runComponent, type Site } from './components/handler.js';
import { ConfigError, type TemplateError } from './errors.js';
import { readingConfig } from './failures.js';
import { Loader } from './active-config.js';
import { promisedParamError } from './render/output.js';
import type { Page } from './render/page.js';
import { excuseRejections, isPlainObject, isPromise } from './render/params.js';
import type { BuiltInDrivers } from './lookup/registry.js';
import { Run } from './render/render.js';
import { Template } from './render/loaded-template.js';
import type { Hooks, LoadOptions, ParamsInput } from './types.js';

type WithSchema<Schema> = Omit<LoadOptions, 'schema'> & { schema: Schema };
type WithoutSchema = string | (LoadOptions & { schema?: undefined });
type ShapeOf<Schema extends z.ZodType> = z.input<Schema> & object;

const NO_PARAMS = Object.freeze({});

/** Whether rendering the page takes nothing but a call of its compiled form. */
function isDirect({ shelf, entry, profile }: Page): boolean {
  const { layout, hooks } = profile.settings;
  const hookCount = hooks.load.length + hooks.preProcess.length + hooks.postProcess.length;
  return shelf.trustsCache && !layout && hookCount === 0 && !entry.compiled.finish;
}

/** The templates of one config. */
export class Templates {
  readonly #loader: Loader;
  readonly #builtIn: BuiltInDrivers;
  readonly #named = new Map<string, Templates>();
  /** Pages that `fill` renders without making a `Template`. */
  readonly #direct: BoundedCache<string, Page>;

  /** They come from `createTemplates`. */
  constructor(
    config: unknown,
    builtIn: BuiltInDrivers,
    under: ParsedConfig = {},
    path: string[] = [],
  ) {
    const { named = {}, ...own } = readingConfig(() => parseConfig(config, builtIn.aliases), path);
    const merged = mergeConfig(under, own);
    this.#builtIn = builtIn;
    this.#loader = readingConfig(() => new Loader(merged, builtIn), path);
    this.#direct = new BoundedCache(this.#loader.profile.settings.cacheSize);
    for (const [name, entry] of Object.entries(named)) {
      this.#named.set(
        name,
        new Templates(entry, builtIn, this.#loader.asBase(), [...path, 'named', name]),
      );
    }
  }

  /** A fresh `Template` over the cached compiled form. */
  load<Schema extends z.ZodType>(options: WithSchema<Schema>): Template<ShapeOf<Schema>>;
  load(template: string | LoadOptions): Template;
  load(template: string | LoadOptions): Template {
    return new Template(this.#loader.load(template));
  }

  /** `load` and `output` in one step. */
  fill<Schema extends z.ZodType>(
    options: WithSchema<Schema>,
    params?: ParamsInput<ShapeOf<Schema>>,
  ): string;
  fill(template: WithoutSchema, params?: object): string;
  fill(template: string | LoadOptions, params: object = NO_PARAMS): string {
    const page = typeof template === 'string' ? this.#direct.get(template) : undefined;
    if (page === undefined || page.entry.isInspected || !isPlainObject(params))
      return this.#loadAndOutput(template, params);
    for (const name in params) {
      const value = params[name];
      if (isPromise(value)) {
        throw promisedParamError(page, params, name);
      }
    }
    return new Run(page, params).render();
  }

  fillAsync<Schema extends z.ZodType>(
    options: WithSchema<Schema>,
    params?: ParamsInput<ShapeOf<Schema>>,
  ): Promise<string>;
  fillAsync(template: WithoutSchema, params?: object): Promise<string>;
  async fillAsync(template: string | LoadOptions, params?: object): Promise<string> {
    excuseRejections(params);
    return this.load(template).outputAsync(params);
  }

  /** Compiles a template, and gives its syntax error and missing includes instead of throwing. */
  check(template: string | LoadOptions): TemplateError[] {
    return checkTemplate(this.#loader.request(template));
  }

  /** Runs a component as the current one, after the `forwardPrerun` hooks. */
  forward(name: string, ...args: unknown[]): string {
    return runComponent(this.#site(), name, args);
  }

  /** The same for a component that is async, or embeds one that is. */
  forwardAsync(name: string, ...args: unknown[]): Promise<string> {
    return forwardAwaiting(this.#site(), name, args);
  }

  /** The `Templates` of an entry of the config's `named`. */
  named(name: string): Templates {
    const templates = this.#named.get(name);
    if (templates) return templates;
    const hint = didYouMean(name, this.#named.keys());
    throw new ConfigError(`named.${name}`, `There is no such named config.${hint}`);
  }

  addCallback<Name extends keyof Hooks>(hook: Name, callback: Hooks[Name]): this {
    const config = { hooks: { [hook]: callback ?? null } };
    this.#loader.addHooks(readingConfig(() => parseConfig(config, this.#builtIn.aliases)));
    this.#direct.clear();
    return this;
  }

  /** Forgets every compiled template. */
  clearCache(): void {
    this.#loader.clearCache();
    this.#direct.clear();
    for (const templates of this.#named.values()) templates.clearCache();
  }

  #site(): Site {
    return { loader: this.#loader, caller: outermostCaller(), containing: () => undefined };
  }

  #loadAndOutput(template: string | LoadOptions, params: object): string {
    const loaded = this.#loader.load(template);
    if (typeof template === 'string' && isDirect(loaded.page)) {
      this.#direct.set(template, loaded.page);
    }
    return new Template(loaded).output(params);
  }
}
