import Module from 'node:module';
import { join } from 'node:path';
import { TemplateError } from '../core/errors.js';

/** The packages that a bundler or a file tracer has been shown. */
export interface Fallback {
  /** Gives nothing for one that is absent. */
  load(name: string): unknown;
  readonly isBundle: boolean;
}

let fallback: Fallback | undefined;

/** For the main entry alone, as a bundle of `anytemplate/core` must not hold every engine. */
export function fallBackOn(packages: Fallback): void {
  fallback = packages;
}

/** webpack warns of any `createRequire` that it sees and cannot follow. */
export function requireFrom(file: string): NodeJS.Require {
  return Reflect.get(Module, 'createRequire')(file);
}

/** Gives the way to load a package, if that can be found from a file. */
function installedFrom(file: string | undefined, name: string): (() => unknown) | undefined {
  // A CommonJS bundle has no import.meta.url.
  if (!file) return undefined;
  const from = requireFrom(file);
  try {
    const path = from.resolve(name);
    return () => from(path);
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND') return undefined;
    throw thrown;
  }
}

function installedInProject(name: string): (() => unknown) | undefined {
  return installedFrom(join(process.cwd(), 'package.json'), name);
}

/** In an ES bundle of esbuild, a CommonJS package looks for a global `require` for Node's modules. */
function fromFallback(name: string): unknown {
  if (!fallback?.isBundle || 'require' in globalThis) return fallback?.load(name);
  const builtIn = (id: string): unknown =>
    process.getBuiltinModule(id) ?? loadPackage(id, `The package "${name}"`);
  Object.assign(globalThis, { require: builtIn });
  try {
    return fallback.load(name);
  } finally {
    Reflect.deleteProperty(globalThis, 'require');
  }
}

export function isInstalled(name: string): boolean {
  const found = installedFrom(import.meta.url, name) ?? installedInProject(name);
  return found !== undefined || fromFallback(name) !== undefined;
}

/** Loads a package from beside anytemplate, or else from the bundle or the project that is running. */
export function loadPackage<Exports>(name: string, neededBy: string): Exports {
  const found =
    installedFrom(import.meta.url, name)?.() ?? fromFallback(name) ?? installedInProject(name)?.();
  if (found !== undefined) return found as Exports;
  const packageName = name.split('/', name.startsWith('@') ? 2 : 1).join('/');
  const inBundle = fallback?.isBundle
    ? '. If it is installed, give anytemplate/drivers/TYPE in customDrivers, to have it bundled'
    : '';
  throw new TemplateError(
    `${neededBy} needs the package "${packageName}". Run: npm install ${packageName}${inBundle}`,
  );
}
