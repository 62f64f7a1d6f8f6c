import type { Limits } from '../../config/limits.js';
import { TemplateError } from './errors.js';
import { evaluate, type MakeFunction } from './generated-code.js';
import { type Paths, slashPaths } from './paths.js';
import type { Source } from './source.js';

export interface DiskOptions {
  readonly roots: readonly string[];
  readonly encoding: string | undefined;
  readonly limits: Limits;
  readonly cacheSize: number;
  /** Lets a path be that of a folder, and picks one of its files. */
  readonly chooseInFolder: ((fileNames: readonly string[]) => string | undefined) | undefined;
}

/** The files below some folders. */
export interface Disk {
  /** Where it gives nothing, it adds the path to `tried`, with the reason if it was refused. */
  read(path: string, tried: string[], unconfined: boolean): Source | undefined;
}

/** Carries a value past `await`, to the code that a component goes on with. */
export interface AsyncTrail {
  run<Result>(value: object, call: () => Result): Result;
  current(): object | undefined;
  /** Told of each render that has not finished at once. */
  watch(result: Promise<unknown>): void;
}

/** All that the core and the drivers need from the place where they run. */
export interface Host {
  readonly paths: Paths;
  readonly trail?: AsyncTrail;
  pathOfUrl(url: URL): string;
  environment(name: string): string | undefined;
  openDisk?(options: DiskOptions): Disk;
  /** In milliseconds, or nothing if there is no such file. */
  modifiedAt(file: string): number | undefined;
  /** Throws a `ConfigError` if files cannot be read in that encoding. */
  checkEncoding(encoding: string): void;
  /** A missing package is an error that says what to do. */
  loadPackage<Module>(name: string, neededBy: string): Module;
  isMemoryShort(): boolean;
  isProxy(value: unknown): boolean;
  /** Takes the place of `new Function`, so that a build can record the code and replay it. */
  readonly makeFunction: MakeFunction;
  /**
   * Set on both sides of a build. Generated code must then be the same whatever helpers there are,
   * and however we were minified. While `recording`, what a render may need is compiled at once.
   */
  readonly build?: 'recording' | 'replaying';
  /** Tells of something that is probably a mistake, once for each text. */
  warn(message: string): void;
}

export function onceEach(warn: Host['warn']): Host['warn'] {
  const told = new Set<string>();
  return (message) => {
    if (!told.has(message)) warn(message);
    told.add(message);
  };
}

/** A browser or an edge runtime: no disk, no packages to load, and little memory. */
export const bareHost: Host = {
  paths: slashPaths,
  pathOfUrl: (url) => decodeURIComponent(url.pathname),
  environment: () => undefined,
  modifiedAt: () => undefined,
  checkEncoding(): void {},
  loadPackage(name, neededBy): never {
    const advice = 'Import the driver from anytemplate/drivers/TYPE, which brings it along';
    throw new TemplateError(`${neededBy} cannot load the package "${name}" here. ${advice}`);
  },
  isMemoryShort: () => true,
  isProxy: () => false,
  makeFunction: evaluate,
  warn: onceEach((message) => console.warn(`anytemplate: ${message}`)),
};
