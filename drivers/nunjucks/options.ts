import { type Driver, isRecord } from '../../src/core/driver-kit.js';
import { configureEngine, FOUND_HERE, optionError, words } from '../shared/options.js';
import type { Callable, Environment, Extension } from './engine.js';

const ENVIRONMENT_OPTIONS = words('autoescape dev lstripBlocks tags throwOnUndefined trimBlocks');

/** Options of `nunjucks.configure` for its own loaders, with what takes their place. */
const REPLACED: Record<string, string> = {
  express: 'Use anytemplate/express',
  noCache: 'Use the top-level "reload"',
  watch: 'Use the top-level "reload"',
  web: 'Use "sources"',
};

export const NATIVE_OPTIONS: readonly string[] = [
  ...ENVIRONMENT_OPTIONS,
  ...words('configure extensions filters globals'),
  ...Object.keys(REPLACED),
];

export function environmentOptions({ native, escape: mode, host, type }: Driver): object {
  for (const [key, advice] of Object.entries(REPLACED)) {
    if (native[key]) host.warn(`Config "drivers.${type}.${key}" has no effect here. ${advice}`);
  }
  return { ...native, autoescape: native.autoescape ?? mode === 'html' };
}

function entriesOf(driver: Driver, key: string, what: string): [string, unknown][] {
  const given = driver.native[key] ?? {};
  if (given instanceof Map) return [...given];
  if (isRecord(given)) return Object.entries(given);
  throw optionError(driver, key, `Expected an object of names and ${what}`);
}

/** Adds the application's `globals`, `filters` and `extensions`, and runs its `configure`. */
export function register(driver: Driver, env: Environment): void {
  for (const [name, value] of entriesOf(driver, 'globals', 'values')) env.addGlobal(name, value);
  for (const [name, filter] of entriesOf(driver, 'filters', 'functions')) {
    if (typeof filter === 'function') env.addFilter(name, filter as Callable);
    else throw optionError(driver, `filters.${name}`, 'Expected a function');
  }
  for (const [name, extension] of entriesOf(driver, 'extensions', 'extensions')) {
    const { parse, preprocess } = Object(extension);
    if (typeof (parse ?? preprocess) === 'function') env.addExtension(name, extension as Extension);
    else
      throw optionError(driver, `extensions.${name}`, 'Expected an object with "tags" and "parse"');
  }
  const [loader] = env.loaders;
  configureEngine(driver, env);
  if (env.loaders.length !== 1 || env.loaders[0] !== loader) {
    throw optionError(driver, 'configure', `It must not change the loaders. ${FOUND_HERE}`);
  }
}
