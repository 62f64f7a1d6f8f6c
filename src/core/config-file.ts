import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isRecord } from '../../config/values.js';
import { parseJson, readSource } from './data-file.js';
import { ConfigError } from './errors.js';
import { messageOf } from './failures.js';
import type { Source } from './source.js';
import type { Config, PerlConfig } from './types.js';

const FILE_NAMES = ['js', 'mjs', 'json'].map((extension) => `anytemplate.config.${extension}`);

/** Gives an editor the types of a config file's export. */
export function defineConfig(config: Config | PerlConfig): Config {
  return config;
}

/** The config file in the working folder, if there is one. */
export function findConfigFile(): string | undefined {
  return FILE_NAMES.map((name) => join(process.cwd(), name)).find(existsSync);
}

async function importConfig(source: Source, file: string): Promise<unknown> {
  const url = pathToFileURL(file).href;
  try {
    return (await import(url)).default;
  } catch (cause) {
    const stack = cause instanceof Error ? (cause.stack ?? '') : '';
    const line = /^:(\d+)/.exec(stack.split(url)[1] ?? '')?.[1];
    const advice = cause instanceof SyntaxError ? ' (it must be JavaScript, saved as UTF-8)' : '';
    const place = { source, line: line === undefined ? undefined : Number(line) };
    throw new ConfigError('', `Cannot load it: ${messageOf(cause)}${advice}`, { cause, place });
  }
}

/**
 * Reads a config file, whose relative paths start from its own folder. Without `path`, reads
 * `anytemplate.config.{js,mjs,json}` in the working folder, or gives an empty config.
 */
export async function loadConfig(path?: string | URL): Promise<Config> {
  const given = path instanceof URL ? fileURLToPath(path) : path;
  const found = given ?? findConfigFile();
  if (found === undefined) return {};
  const file = resolve(found);
  const source = readSource(file);
  const config = /\.json$/i.test(file) ? parseJson(source) : await importConfig(source, file);
  if (!isRecord(config)) {
    throw new ConfigError('', 'Expected an object as its default export', { place: { source } });
  }
  const { baseDir = '.' } = config as Config;
  return {
    ...config,
    baseDir: typeof baseDir === 'string' ? resolve(dirname(file), baseDir) : baseDir,
  };
}
