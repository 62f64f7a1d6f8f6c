import type { z } from 'zod';
import type { Limits } from '../../config/limits.js';
import type { DriverClass } from './driver.js';
import type { CompiledCode } from './generated-code.js';
import type { SafeHtml } from './safe.js';
import type { Params, Template } from './template.js';

type OneOrMany<Item> = Item | readonly Item[];

type ComponentOutput = string | SafeHtml | Template<never> | Template | null | undefined;
export type ComponentResult = ComponentOutput | PromiseLike<ComponentOutput>;

/**
 * Only the template knows the arguments, so a function may declare or use them as it expects them.
 * These are methods, so that a component may also narrow its context.
 */
interface UserFunctions {
  component(context: ComponentContext, ...args: never[]): ComponentResult;
  helper(...args: never[]): unknown;
}

export type Component = UserFunctions['component'];
export type Helper = UserFunctions['helper'];

/** Runs every embed and forward. `runComponent` does what would happen without a handler. */
export type ComponentHandler = (
  context: ComponentContext,
  args: readonly unknown[],
  runComponent: () => ComponentResult,
) => ComponentResult;

export interface ComponentContext<App = unknown> {
  readonly name: string;
  /** The template with the embed tag. A component that `Templates.forward` runs has none. */
  readonly containing: Template | undefined;
  readonly app: App;
  readonly signal: AbortSignal;
  /** Without a file or a string, loads the template that is named after the component. */
  load(template?: string | LoadOptions): Template;
  fill(params?: object): string;
  fill(template: string | LoadOptions, params?: object): string;
  fillAsync(params?: object): Promise<string>;
  fillAsync(template: string | LoadOptions, params?: object): Promise<string>;
  forward(name: string, ...args: unknown[]): string;
  forwardAsync(name: string, ...args: unknown[]): Promise<string>;
}

/** What a helper that is marked by `withContext` gets before its arguments. */
export interface HelperContext<App = unknown> {
  readonly app: App;
  readonly params: Readonly<Params>;
  readonly signal: AbortSignal;
}

/** A signal, or a function that gives it and is called only once there is something to abort. */
export type SignalSource = AbortSignal | (() => AbortSignal);

/** What a `load` hook sees. It may change `file`, `includePaths` and `params`. */
export interface LoadEvent {
  file: string | undefined;
  includePaths: string[];
  params: Params;
  readonly app: unknown;
}

export interface Hooks {
  load(event: LoadEvent): void;
  preProcess(template: Template): void;
  /** Returns the new output, or nothing to keep it. */
  postProcess(template: Template, output: string): string | undefined;
  forwardPrerun(context: ComponentContext, args: readonly unknown[]): void;
}

export type Sources =
  | Readonly<Record<string, string>>
  | ReadonlyMap<string, string>
  | ((name: string) => string | null | undefined);

type Flag = boolean | 0 | 1;

/** Driver options and native options, in one flat object. */
export interface DriverConfig {
  templateExtension?: OneOrMany<string>;
  embedTagName?: OneOrMany<string>;
  associateQuery?: Flag;
  objectCaching?: Flag;
  storageClass?: string;
  [option: string]: unknown;
}

/** What a build adds to a config, beside its code. */
export interface Built {
  readonly format: number;
  /** By their paths. They take the place of the disk. */
  readonly files: Readonly<Record<string, string>>;
  /** The options that the code was made for, under those of the config. */
  readonly drivers: Readonly<Record<string, DriverConfig>>;
  /** The paths of the functions that the build's config had, and that have to be given again. */
  readonly leftOut: readonly (readonly string[])[];
}

export interface Config {
  type?: OneOrMany<string>;
  includePaths?: OneOrMany<string | URL>;
  /** The folder that relative paths in this config start from. The working folder by default. */
  baseDir?: string | URL;
  autoAddTemplateExtension?: Flag;
  escape?: 'html' | 'none';
  encoding?: string;
  reload?: Flag;
  cacheSize?: number;
  /** A template to go around each page, or several, innermost first. */
  layout?: OneOrMany<string> | false;
  /** Folders in which includes are looked for first. */
  partialPaths?: OneOrMany<string | URL>;
  /** Folders in which layouts are looked for first. */
  layoutPaths?: OneOrMany<string | URL>;
  helpers?: Readonly<Record<string, Helper>>;
  sources?: Sources;
  /** Written by `anytemplate build`. */
  compiledCode?: CompiledCode;
  /** Written by `anytemplate build`. */
  built?: Built;
  limits?: Partial<Limits>;
  components?: Readonly<Record<string, Component>>;
  hooks?: { [Name in keyof Hooks]?: OneOrMany<Hooks[Name]> };
  named?: Readonly<Record<string, Config>>;
  templateFilenameGenerator?: (name: string, context: ComponentContext) => string;
  componentHandler?: ComponentHandler;
  customDrivers?: readonly DriverClass[] | Readonly<Record<string, DriverClass>>;
  drivers?: Readonly<Record<string, DriverConfig>>;
}

/** A config pasted from Perl: snake_case keys, and driver options under a Perl type name. */
export type PerlConfig = Config & { [key: `${string}_${string}` | Capitalize<string>]: unknown };

export interface LoadOptions extends Config {
  file?: string;
  /** The template's text or lines. Beside `file`, the default for when that does not exist. */
  string?: string | readonly string[];
  addIncludePaths?: OneOrMany<string | URL>;
  app?: unknown;
  signal?: SignalSource;
  /** Starting params that a template is free not to use, such as a framework's locals. */
  locals?: object;
  schema?: z.ZodType;
  /** For a `layout` that a request has chosen: it is looked for in `layoutPaths` alone. */
  confineLayout?: boolean;
}
