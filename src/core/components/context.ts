import { forwardAwaiting, runComponent, type Site, settingsAt } from './handler.js';
import { excuseRejections } from '../render/params.js';
import { Template } from '../render/loaded-template.js';
import type { ComponentContext, LoadOptions } from '../types.js';

type FillArguments = [template?: string | object, params?: object];

/** What one call of a component gets. Its functions are bound, so they can be destructured. */
export class Context implements ComponentContext {
  readonly #site: Site;
  #signal: AbortSignal | undefined;

  constructor(
    readonly name: string,
    site: Site,
  ) {
    this.#site = site;
  }

  get containing(): Template | undefined {
    return this.#site.containing();
  }

  get app(): unknown {
    return this.#site.caller.app;
  }

  get signal(): AbortSignal {
    this.#signal ??= this.#site.caller.signal ?? new AbortController().signal;
    return this.#signal;
  }

  readonly load = (template: string | LoadOptions = {}): Template => {
    const { loader, caller } = this.#site;
    const isUnnamed = typeof template === 'object' && !template.file && !('string' in template);
    const named = isUnnamed ? { ...template, file: this.#ownTemplate() } : template;
    return new Template(loader.load(named, caller));
  };

  readonly fill = (...args: FillArguments): string => {
    const [template, params] = this.#templateAndParams(args);
    return template.output(params);
  };

  readonly fillAsync = async (...args: FillArguments): Promise<string> => {
    const [template, params] = this.#templateAndParams(args);
    return template.outputAsync(params);
  };

  readonly forward = (name: string, ...args: unknown[]): string =>
    runComponent(this.#site, name, args);

  readonly forwardAsync = (name: string, ...args: unknown[]): Promise<string> =>
    forwardAwaiting(this.#site, name, args);

  #ownTemplate(): string {
    return settingsAt(this.#site).templateFilenameGenerator?.(this.name, this) ?? this.name;
  }

  #templateAndParams(args: FillArguments): [Template, object | undefined] {
    const [first, second] = args;
    for (const argument of args) excuseRejections(argument);
    if (args.length < 2 && typeof first !== 'string') return [this.load(), first];
    return [this.load(first), second];
  }
}
