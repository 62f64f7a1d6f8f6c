import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type ParseArgsConfig, parseArgs } from 'node:util';
import { mergeConfig } from '../../config/merge.js';
import { messageOf } from '../core/failures.js';
import { readConfig } from '../core/lookup/settings.js';
import { type Config, loadConfig, TemplateError } from '../entries/main.js';
import { platform } from '../entries/platform.js';
import { TypeDetector } from '../migrate/read/type-detector.js';
import { statIfExists } from '../node/disk.js';

export interface Command {
  readonly usage: string;
  /** Gives the exit status. */
  run(args: string[]): Promise<number>;
}

/** A mistake on the command line. */
export class UsageError extends Error {}

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<Given extends Options> = ReturnType<
  typeof parseArgs<{ options: Given; allowPositionals: true }>
>;

export function parseCommandLine<Given extends Options>(
  args: string[],
  options: Given,
): Parsed<Given> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (thrown) {
    throw new UsageError(messageOf(thrown).replace(/\. To specify a positional.*/s, ''));
  }
}

export function onlyArgument(positionals: readonly string[], name: string): string {
  const [first, extra] = positionals;
  if (first === undefined) throw new UsageError(`Missing ${name}`);
  if (extra !== undefined) throw new UsageError(`Unexpected argument "${extra}"`);
  return first;
}

/** The flags of every command that reads templates. */
export const TEMPLATE_FLAGS = {
  type: { type: 'string' },
  config: { type: 'string' },
  include: { type: 'string', multiple: true },
  encoding: { type: 'string' },
} as const;

export const TEMPLATE_FLAGS_USAGE = `  --type T            the engine, instead of the one that the extension suggests
  --config FILE       the config, instead of anytemplate.config.{js,mjs,json} here
  --include DIR       another folder to search for includes; may be repeated
  --encoding NAME     the encoding of files that are not UTF-8, such as windows-1252`;

export interface TemplateFlags {
  type?: string | undefined;
  config?: string | undefined;
  include?: string[] | undefined;
  encoding?: string | undefined;
  escape?: string | undefined;
}

/** The config file with the flags laid over it. */
export async function configFrom(flags: TemplateFlags): Promise<Config> {
  const base = readConfig(await loadConfig(flags.config), platform);
  const includePaths = [
    ...(flags.include ?? []).map((path) => resolve(path)),
    ...(base.includePaths ?? []),
  ];
  const over = readConfig(
    { type: flags.type, encoding: flags.encoding, escape: flags.escape },
    platform,
  );
  // The config's own types stay named, so that its layout is still found.
  const drivers = Object.fromEntries((base.type ?? []).map((type) => [type, {}]));
  return { ...[{ drivers }, base, over].reduce(mergeConfig), includePaths } as Config;
}

/** The config for one file: with its type, and its folder on the include path. */
export function configForFile(
  file: string,
  config: Config,
  isTypeGiven: boolean,
): Config & { type: string } {
  if (!statIfExists(file)?.isFile()) throw new TemplateError(`There is no file "${file}"`);
  const detector = new TypeDetector(config, platform);
  const type = isTypeGiven ? detector.listed[0] : (detector.typeOf(file) ?? detector.listed[0]);
  if (type === undefined)
    throw new UsageError(`Cannot tell the engine of "${file}" by its extension. Give --type`);
  const includePaths = [
    ...[config.includePaths ?? []].flat(),
    ...new Set([dirname(resolve(file)), dirname(realpathSync(file))]),
  ];
  return { ...config, type, includePaths };
}
