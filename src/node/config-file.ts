import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isRecord } from '../../config/values.js';
import { ConfigError } from '../core/errors.js';
import { messageOf } from '../core/failures.js';
import { type Source, withoutByteOrderMark } from '../core/source.js';
import type { Config, PerlConfig } from '../core/types.js';
import { urlOfText } from './config-hooks.js';
import { parseJson, readDataFile } from './data-file.js';
import { statIfExists } from './disk.js';
import { requireFrom } from './packages.js';

const FILE_NAMES = ['js', 'mjs', 'json'].map((extension) => `anytemplate.config.${extension}`);

/** Gives an editor the types of a config file's export. */
export function defineConfig(config: Config | PerlConfig): Config {
  return config;
}

/** The config file in the working folder, if there is one. */
export function findConfigFile(): string | undefined {
  return FILE_NAMES.map((name) => join(process.cwd(), name)).find(existsSync);
}

/** Node itself imports only UTF-8, and only under an extension in lower case. */
function moduleUrlOf({ text }: Source, file: string): string {
  const isUsual =
    /\.[cm]?[jt]s$/.test(file) && withoutByteOrderMark(readFileSync(file, 'utf8')) === text;
  return isUsual ? pathToFileURL(file).href : urlOfText(text, file);
}

/** A config that names an encoding for its templates is likely to be in that one too. */
function encodingNamedIn(file: string): string | undefined {
  if (!statIfExists(file)?.isFile()) return undefined;
  return /\bencoding["']?\s*:\s*["']([\w.:-]+)["']/.exec(readFileSync(file, 'latin1'))?.[1];
}

async function defaultExportOf(url: string, file: string): Promise<unknown> {
  try {
    return (await import(/* webpackIgnore: true */ /* @vite-ignore */ url)).default;
  } catch (thrown) {
    // Jest has no `import()` without that flag, but its `require` takes what it can transform.
    if (!messageOf(thrown).includes('--experimental-vm-modules')) throw thrown;
    const exported = requireFrom(file)(file);
    return exported?.__esModule ? exported.default : exported;
  }
}

async function importConfig(source: Source, file: string): Promise<unknown> {
  const url = moduleUrlOf(source, file);
  try {
    return await defaultExportOf(url, file);
  } catch (cause) {
    const stack = cause instanceof Error ? (cause.stack ?? '') : '';
    const line = /^:(\d+)/.exec(stack.split(url)[1] ?? '')?.[1];
    const place = { source, line: line === undefined ? undefined : Number(line) };
    throw new ConfigError('', `Cannot load it: ${messageOf(cause)}`, { cause, place });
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
  const source = readDataFile(file, encodingNamedIn(file));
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
