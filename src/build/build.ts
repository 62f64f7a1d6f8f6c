import { dirname, isAbsolute } from 'node:path';
import { BUILD_FORMAT } from '../../config/schema.js';
import type { Platform } from '../core/lookup/registry.js';
import { readConfig } from '../core/lookup/settings.js';
import type { Config } from '../core/types.js';
import { isInside } from '../node/disk.js';
import type { KeyPath } from './literal.js';
import { moduleText } from './module-text.js';
import { Recorder } from './record.js';
import { Relocation } from './relocate.js';
import { Survey, type SurveyOptions } from './survey.js';
import { withTypesInUse } from './types-in-use.js';
import { variantsOf } from './variant.js';

export interface BuildOptions extends SurveyOptions {
  readonly config: Config;
}

export interface Build {
  /** Of the module. */
  readonly text: string;
  /** The files in it, by their paths on the disk. */
  readonly files: readonly string[];
  /** Those of them that are there only because a template seems to name them. */
  readonly taken: readonly string[];
  /** The other files of the folders that are searched. */
  readonly unneeded: readonly string[];
  /** What the config has that cannot be written. */
  readonly leftOut: readonly KeyPath[];
}

function relocationFor(surveys: readonly Survey[], files: string[], root: string): Relocation {
  const folders: string[] = [];
  const others = [dirname(root), ...files.map(dirname)];
  for (const { variant } of surveys) {
    const { types, baseDir, includePaths, partialPaths, layoutPaths } = variant.settings;
    const named = [...includePaths, ...partialPaths, ...layoutPaths];
    const searched = types.flatMap((type) => {
      const { roots, partial, layout } = variant.foldersOf(type);
      return [...roots, ...partial, ...layout];
    });
    folders.push(...named, ...searched);
    // A driver's option may name a folder from there, and so may a config that is spread over ours.
    const hasOwnFolders = types.some((type) => variant.addsFolders(type));
    if (hasOwnFolders || isInside(root, baseDir)) others.push(baseDir);
  }
  return new Relocation(folders, others);
}

/** Options for a type that no template has would only bring its engine along. */
function withoutIdleOptions(config: Config, types: ReadonlySet<string>): Config {
  const drivers = Object.entries(config.drivers ?? {}).filter(([type]) => types.has(type));
  const named = Object.entries(config.named ?? {}).map(([name, entry]) => [
    name,
    withoutIdleOptions(entry, types),
  ]);
  return { ...config, drivers: Object.fromEntries(drivers), named: Object.fromEntries(named) };
}

/** Makes the module for some templates that `check` has passed. */
export function buildModule(options: BuildOptions, platform: Platform): Build {
  const { root, types, out } = options;
  const given = withTypesInUse(readConfig(options.config, platform), types, platform);
  const surveys = variantsOf(given, platform).map((variant) => new Survey(variant, options));
  const units = surveys.flatMap((survey) => survey.units);
  const texts = new Map(units.map(({ source }) => [source.file as string, source.text]));
  const onDisk = [...texts.keys()].filter(isAbsolute).sort();
  const relocation = relocationFor(surveys, onDisk, root);
  const files = Object.fromEntries(
    onDisk.map((file) => [relocation.path(file), texts.get(file) as string]),
  );

  const listed = surveys.flatMap(({ variant }) => variant.settings.types);
  const inUse = new Set([...listed, ...units.map(({ type }) => type)]);
  const moved = relocation.config(given, platform, process.cwd());
  const config = { ...withoutIdleOptions(moved, inUse), reload: false };
  const built = { format: BUILD_FORMAT, files, drivers: {}, leftOut: [] };
  const recorder = new Recorder({ ...config, built }, platform, relocation);
  recorder.record(surveys.map((survey) => survey.units));

  const { text, leftOut } = moduleText({
    config,
    types: [...inUse].filter((type) => platform.loaders.has(type)),
    files,
    functions: recorder.functions,
    isTypeScript: /\.m?ts$/.test(out),
  });
  const others = new Set(surveys.flatMap((survey) => [...survey.others]));
  const taken = [...new Set(surveys.flatMap((survey) => [...survey.guessed]))];
  const unneeded = [...others].filter((file) => !texts.has(file));
  return { text, files: onDisk, taken, unneeded, leftOut };
}
