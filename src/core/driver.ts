import type { ZodObject } from 'zod';
import type { CommonOptions, OptionRules } from '../../config/driver-options.js';
import type { Limits } from '../../config/limits.js';
import { objectOf } from '../../config/options-object.js';
import type { TemplateError } from './errors.js';
import { bareHost, type Host } from './host.js';
import type { SafeHtml } from './safe.js';
import type { Place, Source } from './source.js';
import type { Params, Template } from './template.js';

export type HelperFunction = (...args: unknown[]) => unknown;

/** A `layout` is a parent that the engine's own syntax names. It is looked for in `layoutPaths` first. */
export type IncludeRole = 'partial' | 'layout';

/** A template that a source names, as far as that is known without rendering. */
export interface IncludeReference {
  name: string;
  place: Place;
  role?: IncludeRole;
}

/** What a driver makes of a source. */
export interface Compiled {
  /** `params` is a plain object, which may be the caller's own and must not be changed. */
  render(params: Params, context: RenderContext): string;
  /** For an engine that can wait: takes the place of `render` under `outputAsync` and `stream`. */
  renderAsync?(params: Params, context: RenderContext): string | Promise<string>;
  /** The engine's own object, which users see as `template.object`. */
  readonly object?: unknown;
  /** The templates that rendering would fail without, for `check`. */
  includes?(): IncludeReference[];
  /** Faults that the engine renders in spite of, for `check`. */
  problems?(): TemplateError[];
  /** A last pass over a page, which runs once its async components have finished. */
  finish?(output: string): string;
}

/** Gives the includes that are needed while compiling. A change to one compiles the page again. */
export interface CompileContext {
  /** Throws a `TemplateNotFoundError` at `place`, the tag that names the include. */
  read(name: string, place: Place, role?: IncludeRole): Source;
  readIfExists(name: string, from: Source, role?: IncludeRole): Source | undefined;
}

export interface Included<Result extends Compiled = Compiled> {
  readonly source: Source;
  readonly compiled: Result;
}

/** One render of one template, with its includes. */
export interface RenderContext {
  /** The per-request object given to `load`. */
  readonly app: unknown;
  /** The template that is being rendered. */
  readonly template: Template;
  /** Whether it is part of an `outputAsync` or a `stream`. */
  readonly isAsync: boolean;
  /** The engine's options for this load, with those that `compiledOptions` leaves out. */
  readonly native: Readonly<Record<string, unknown>>;
  /** The query of `app`, if `associateQuery` is on. */
  readonly query: Params | undefined;
  /** Runs a component. Print the result as it is. `place` gives a failure its line. */
  embed(name: unknown, args: readonly unknown[], place?: Place): SafeHtml;
  /** Finds and compiles an include with this driver, through the cache. */
  include<Result extends Compiled>(
    name: string,
    from: Source,
    role?: IncludeRole,
  ): Included<Result>;
  includeIfExists<Result extends Compiled>(
    name: string,
    from: Source,
    role?: IncludeRole,
  ): Included<Result> | undefined;
  /** Finds an include without compiling it. */
  read(name: string, from: Source): Source;
  /** Renders an include or a macro: applies the limits, and adds it to the chain of an error. */
  within<Result>(name: string, render: () => Result): Result;
  /** The same with arguments, which spares a closure for each call. */
  within<Result, A, B, C>(
    name: string,
    render: (a: A, b: B, c: C) => Result,
    a: A,
    b?: B,
    c?: C,
  ): Result;
  /** The same for an include that waits, which goes on with the context that it is given. */
  withinAsync<Result>(
    name: string,
    render: (context: RenderContext) => Result | Promise<Result>,
  ): Promise<Result>;
  /** Helpers and `printLater` belong to the running render. After an `await`, call them through this. */
  bind<Args extends unknown[], Result>(call: (...args: Args) => Result): (...args: Args) => Result;
  /** Whether a param was not given for this template alone, so that ignoring it is no mistake. */
  isOptionalParam(name: string): boolean;
}

/** How the name in an include tag is looked up. */
export interface IncludeRule {
  /** The name to look for, if it is not the one in the tag. */
  name?: string;
  /**
   * When the including file's folder is searched: instead of, before or after the paths. `nearest`
   * is before them too, but a folder that is itself an include path keeps its place among them.
   */
  beside: 'only' | 'first' | 'nearest' | 'last' | 'never';
  /** Tries the name as written first, and extensions only under `autoAddTemplateExtension`. */
  asWritten?: boolean;
  /** Lets the name leave the include paths. Only for an option that the app turns on. */
  unconfined?: boolean;
}

export interface DriverSetup {
  readonly type: string;
  readonly options: CommonOptions;
  readonly native: Record<string, unknown>;
  readonly escape: 'html' | 'none';
  readonly helpers: Readonly<Record<string, HelperFunction>>;
  readonly limits: Limits;
  readonly host?: Host;
}

/** The base of every driver. Each `Templates` makes its own instance, on first use. */
export abstract class Driver<Options extends object = object> {
  /** The name by which `type` and `drivers` know it. */
  static readonly type: string = '';
  static readonly extensions: readonly string[] = [];
  static readonly embedTagName: string | readonly string[] = 'embed';
  /** The driver options, with their defaults. */
  static readonly schema: ZodObject = objectOf({});
  /** The engine's option names, so that a near miss of one can be reported. */
  static readonly nativeOptions: readonly string[] = [];
  static readonly anyCaseOptions: boolean = false;
  static readonly defaultEscape: 'html' | 'none' = 'html';
  static readonly packages: readonly string[] = [];
  /** Packages that were imported statically, for bundlers, by name. */
  static readonly modules: Readonly<Record<string, unknown>> = {};

  /**
   * What compiled templates depend on, of a load's entry in `drivers`. The rest makes no new
   * instance, and reaches the driver only in `context.native`.
   */
  static compiledOptions(given: Readonly<Record<string, unknown>>): object {
    return given;
  }

  readonly type: string;
  readonly options: Options & CommonOptions;
  /** The rest of its entry in `drivers`, for the engine. */
  readonly native: Record<string, unknown>;
  readonly escape: 'html' | 'none';
  /** The shared helpers with `slot` and `useLayout`, in an object without a prototype. */
  readonly helpers: Readonly<Record<string, HelperFunction>>;
  readonly limits: Limits;
  /** The way to paths, files and packages, so that a driver needs no `node:` import. */
  readonly host: Host;

  constructor(setup: DriverSetup) {
    this.type = setup.type;
    this.options = setup.options as Options & CommonOptions;
    this.native = setup.native;
    this.escape = setup.escape;
    this.helpers = setup.helpers;
    this.limits = setup.limits;
    this.host = setup.host ?? bareHost;
  }

  abstract compile(source: Source, context: CompileContext): Compiled;

  /** True if the driver reads `context.query` itself. Otherwise it is merged into the params. */
  get readsQuery(): boolean {
    return false;
  }

  /** True if functions of the application, given to the engine, may write to the params. */
  get changesParams(): boolean {
    return false;
  }

  /** An encoding that an option of the engine names, which goes before the config's. */
  get encoding(): string | undefined {
    return undefined;
  }

  /** The folders to search, where the engine has options that add to the include paths. */
  searchPaths(includePaths: readonly string[]): readonly string[] {
    return includePaths;
  }

  /** Folders that options of the engine add to `partialPaths` or `layoutPaths`. */
  foldersFor(_role: IncludeRole): readonly string[] {
    return [];
  }

  includeRule(name: string): IncludeRule {
    return { beside: /^\.\.?[\\/]/.test(name) ? 'only' : 'last' };
  }

  /** If the driver has this, a name may be that of a folder, and this picks one of its files. */
  chooseInFolder?(fileNames: readonly string[]): string | undefined;

  /** Loads one of `packages`. A missing one is an error that says how to install it. */
  protected require<Module>(name: string): Module {
    const bundled = (this.constructor as typeof Driver).modules[name];
    return (bundled as Module) ?? this.host.loadPackage<Module>(name, `The type "${this.type}"`);
  }
}

export interface DriverClass extends OptionRules {
  new (setup: DriverSetup): Driver;
  readonly type: string;
  readonly defaultEscape: 'html' | 'none';
  readonly packages: readonly string[];
  compiledOptions?(given: Readonly<Record<string, unknown>>): object;
}
