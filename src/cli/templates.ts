import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { mergeConfig } from '../../config/merge.js';
import { readConfig } from '../core/lookup/settings.js';
import { type Config, loadConfig, TemplateError } from '../entries/main.js';
import { platform } from '../entries/platform.js';
import { type Choice, chooseFiles } from '../migrate/read/choice/choose-files.js';
import { UnclearTypeError } from '../migrate/read/choice/findings.js';
import { statIfExists } from '../node/disk.js';
import { type TemplateFlags, UsageError } from './command.js';

/** The templates of one path of the command line. */
export interface TemplateSet extends Pick<Choice, 'root' | 'types' | 'faults'> {
  /** The config under which they load, with the root after its other include paths. */
  readonly config: Config;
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

function choose(path: string, config: Config, isTypeGiven: boolean): Choice {
  const options = { isListedOnly: isTypeGiven, typeFlag: '--type' };
  try {
    return chooseFiles(path, readConfig(config, platform), platform, options);
  } catch (thrown) {
    const isOfOneFile = thrown instanceof UnclearTypeError && statIfExists(path)?.isFile();
    throw isOfOneFile ? new UsageError(thrown.message) : thrown;
  }
}

/** Chooses the templates of a file or a folder, and says on standard error what it chose. */
export function templatesIn(path: string, given: Config, isTypeGiven: boolean): TemplateSet {
  const choice = choose(path, given, isTypeGiven);
  const { root, isOneFile, types } = choice;
  for (const line of [...choice.summary, ...choice.notes]) console.error(line);
  if (types.size === 0) {
    if (!isOneFile) throw new TemplateError(`There are no templates in "${path}"`);
    throw new UsageError(
      `Cannot tell the engine of "${path}" by its extension or its tags. Give --type`,
    );
  }
  const own = new Set([root, ...(isOneFile ? [dirname(realpathSync(path))] : [])]);
  const includePaths = [...[given.includePaths ?? []].flat(), ...own];
  return { ...choice, config: { ...(choice.config as Config), includePaths } };
}

/** The config for one file: with its type, and its folder on the include path. */
export async function configForFile(
  file: string,
  flags: TemplateFlags,
): Promise<Config & { type: string }> {
  const given = await configFrom(flags);
  if (!statIfExists(file)?.isFile()) throw new TemplateError(`There is no file "${file}"`);
  const { config, types, faults } = templatesIn(file, given, flags.type !== undefined);
  for (const { line, reason } of faults.values()) console.error(`${file}:${line}: ${reason}`);
  return { ...config, type: [...types.values()][0] as string };
}
