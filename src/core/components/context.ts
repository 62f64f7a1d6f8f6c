import { excuseRejections } from '../render/params.js';
import { type Scope, signalIn } from '../render/scope.js';
import type { Template } from '../template.js';
import type { ComponentContext, LoadOptions } from '../types.js';

type FillArguments = [template?: string | object, params?: object];

/** How the handler runs another component. */
export interface Forwarding {
  now(scope: Scope, name: string, args: readonly unknown[]): string;
  awaiting(scope: Scope, name: string, args: readonly unknown[]): Promise<string>;
}

/** What one call of a component gets. Its functions are bound, so they can be destructured. */
export class Context implements ComponentContext {
  readonly #scope: Scope;
  readonly #forwarding: Forwarding;
  #signal: AbortSignal | undefined;

  constructor(
    readonly name: string,
    scope: Scope,
    forwarding: Forwarding,
  ) {
    this.#scope = scope;
    this.#forwarding = forwarding;
  }

  get containing(): Template | undefined {
    return this.#scope.containing;
  }

  get app(): unknown {
    return this.#scope.app;
  }

  get signal(): AbortSignal {
    this.#signal ??= signalIn(this.#scope);
    return this.#signal;
  }

  readonly load = (template: string | LoadOptions = {}): Template => {
    const isUnnamed = typeof template === 'object' && !template.file && !('string' in template);
    const named = isUnnamed ? { ...template, file: this.#ownTemplate() } : template;
    return this.#scope.loader.load(named, this.#scope);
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
    this.#forwarding.now(this.#scope, name, args);

  readonly forwardAsync = (name: string, ...args: unknown[]): Promise<string> =>
    this.#forwarding.awaiting(this.#scope, name, args);

  #ownTemplate(): string {
    const { loader, settings = loader.settings } = this.#scope;
    return settings.templateFilenameGenerator?.(this.name, this) ?? this.name;
  }

  #templateAndParams(args: FillArguments): [Template, object | undefined] {
    const [first, second] = args;
    for (const argument of args) excuseRejections(argument);
    if (args.length < 2 && typeof first !== 'string') return [this.load(), first];
    return [this.load(first), second];
  }
}
