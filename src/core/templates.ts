import type { z } from 'zod';
import { mergeConfig } from '../../config/merge.js';
import type { ParsedConfig } from '../../config/schema.js';
import { didYouMean } from '../../config/spelling.js';
import { ActiveConfig } from './active-config.js';
import { forwardAwaiting, runComponent } from './components/handler.js';
import { ConfigError, type TemplateError } from './errors.js';
import { readingConfig } from './failures.js';
import type { Platform } from './lookup/registry.js';
import { readConfig } from './lookup/settings.js';
import { LoadedTemplate } from './render/loaded-template.js';
import { excuseRejections } from './render/params.js';
import { outermostScope } from './render/scope.js';
import type { ParamsInput, Template } from './template.js';
import type { Hooks, LoadOptions } from './types.js';

type WithSchema<Schema> = Omit<LoadOptions, 'schema'> & { schema: Schema };
type WithoutSchema = string | (LoadOptions & { schema?: undefined });
type ShapeOf<Schema extends z.ZodType> = z.input<Schema> & object;

/** The templates of one config. */
export class Templates {
  readonly #config: ActiveConfig;
  readonly #named = new Map<string, Templates>();

  /** They come from `createTemplates`. */
  constructor(config: unknown, platform: Platform, under: ParsedConfig = {}, path: string[] = []) {
    const { named = {}, ...own } = readConfig(config, platform, path);
    this.#config = readingConfig(() => new ActiveConfig(mergeConfig(under, own), platform), path);
    for (const [name, entry] of Object.entries(named)) {
      const templates = new Templates(entry, platform, this.#config.asBase(), [
        ...path,
        'named',
        name,
      ]);
      this.#named.set(name, templates);
    }
  }

  /** A fresh `Template` over the cached compiled form. */
  load<Schema extends z.ZodType>(options: WithSchema<Schema>): Template<ShapeOf<Schema>>;
  load(template: string | LoadOptions): Template;
  load(template: string | LoadOptions): Template {
    return this.#config.load(template);
  }

  /** `load` and `output` in one step. */
  fill<Schema extends z.ZodType>(
    options: WithSchema<Schema>,
    params?: ParamsInput<ShapeOf<Schema>>,
  ): string;
  fill(template: WithoutSchema, params?: object): string;
  fill(template: string | LoadOptions, params?: object): string {
    return LoadedTemplate.fill(this.#loadFor(template, params), params);
  }

  fillAsync<Schema extends z.ZodType>(
    options: WithSchema<Schema>,
    params?: ParamsInput<ShapeOf<Schema>>,
  ): Promise<string>;
  fillAsync(template: WithoutSchema, params?: object): Promise<string>;
  fillAsync(template: string | LoadOptions, params?: object): Promise<string> {
    try {
      return this.#loadFor(template, params).outputAsync(params);
    } catch (thrown) {
      return Promise.reject(thrown);
    }
  }

  /** Compiles a template, and gives its syntax error and missing includes instead of throwing. */
  check(template: string | LoadOptions): TemplateError[] {
    return this.#config.check(template);
  }

  /** Runs a component as the current one, after the `forwardPrerun` hooks. */
  forward(name: string, ...args: unknown[]): string {
    return runComponent(outermostScope(this.#config), name, args);
  }

  /** The same for a component that is async, or embeds one that is. */
  forwardAsync(name: string, ...args: unknown[]): Promise<string> {
    return forwardAwaiting(outermostScope(this.#config), name, args);
  }

  /** The `Templates` of an entry of the config's `named`. */
  named(name: string): Templates {
    const templates = this.#named.get(name);
    if (templates) return templates;
    const hint = didYouMean(name, this.#named.keys());
    throw new ConfigError(`named.${name}`, `There is no such named config.${hint}`);
  }

  addCallback<Name extends keyof Hooks>(hook: Name, callback: Hooks[Name]): this {
    this.#config.addHooks({ [hook]: callback ?? null });
    return this;
  }

  /** Forgets every compiled template. */
  clearCache(): void {
    this.#config.clearCache();
    for (const templates of this.#named.values()) templates.clearCache();
  }

  #loadFor(template: string | LoadOptions, params: object | undefined): LoadedTemplate {
    try {
      return this.#config.load(template);
    } catch (thrown) {
      excuseRejections(params);
      throw thrown;
    }
  }
}
