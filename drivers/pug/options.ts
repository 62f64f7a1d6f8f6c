import type { Driver } from '../../src/core/driver-kit.js';
import { checkEmbedNames } from '../shared/functions.js';
import { configureEngine, optionError, requireVersion, words } from '../shared/options.js';
import { SEE_RELOAD, warnOfOptions } from '../shared/unused-options.js';
import type { Options, Pug } from './engine/index.js';

export const NATIVE_OPTIONS: readonly string[] = words(`
  basedir cache compileDebug configure debug doctype filename filterAliases filterOptions filters
  globals inlineRuntimeFunctions plugins pretty self`);

export function checkOptions(driver: Driver): void {
  const { plugins = [], globals = [] }: Options = driver.native;
  if (!Array.isArray(plugins) || plugins.some((plugin) => plugin.resolve || plugin.read)) {
    const reason = 'Expected a list of plugins without "resolve" and "read". Use "sources"';
    throw optionError(driver, 'plugins', reason);
  }
  if (!Array.isArray(globals)) throw optionError(driver, 'globals', 'Expected a list of names');
  checkEmbedNames(driver);
  warnOfOptions(driver, {
    cache: SEE_RELOAD,
    filename: 'A template has the name of its file',
    inlineRuntimeFunctions: 'The output is the same without it',
  });
}

/** Pug does not tell its version, but `each ... of` came with 3. */
export function checkVersion(driver: Driver, pug: Pug): void {
  try {
    pug.compileClient('each a of b\n  | c', { self: true });
  } catch (thrown) {
    if (!String(Reflect.get(Object(thrown), 'code')).startsWith('PUG:')) throw thrown;
    requireVersion(driver, 'pug', '2 or older', '3.0.0');
  }
}

/** Pug has no instance, so `configure` gets a stand-in for the module, with `filters` of its own. */
export function configuredOptions(driver: Driver, pug: Pug): Options {
  const options: Options = driver.native;
  const own = Object.assign(Object.create(pug), { filters: { ...options.filters } });
  configureEngine(driver, own);
  return { ...options, filters: own.filters };
}
