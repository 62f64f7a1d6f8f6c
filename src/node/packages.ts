import { createRequire } from 'node:module';
import { join } from 'node:path';
import { TemplateError } from '../core/errors.js';

/** Finds a package beside anytemplate, or else in the project that is running. */
function resolvePackage(name: string): { path: string; require: NodeJS.Require } | undefined {
  // A CommonJS bundle has no import.meta.url.
  for (const base of [import.meta.url, join(process.cwd(), 'package.json')].filter(Boolean)) {
    const require = createRequire(base);
    try {
      return { path: require.resolve(name), require };
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw thrown;
    }
  }
  return undefined;
}

export function isInstalled(name: string): boolean {
  return resolvePackage(name) !== undefined;
}

/** Loads a package at the moment that it is first needed. */
export function loadPackage<Module>(name: string, neededBy: string): Module {
  const found = resolvePackage(name);
  if (found) return found.require(found.path) as Module;
  const packageName = name.split('/', name.startsWith('@') ? 2 : 1).join('/');
  throw new TemplateError(
    `${neededBy} needs the package "${packageName}". Run: npm install ${packageName}`,
  );
}
