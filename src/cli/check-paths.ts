import { dirname, relative, resolve } from 'node:path';
import { type Config, createTemplates, TemplateError } from '../entries/main.js';
import { platform } from '../entries/platform.js';
import { TypeDetector } from '../migrate/read/type-detector.js';
import { statIfExists } from '../node/disk.js';
import { filesBelow } from '../node/folders.js';
import { configForFile, configFrom, type TemplateFlags } from './command.js';

/** The templates of one path of the command line. */
export interface TemplateSet {
  /** The folder, or that of the file. It is absolute. */
  readonly root: string;
  /** The type of each template, by its name from the root. */
  readonly types: ReadonlyMap<string, string>;
  /** The config under which they load, with the root as its last include path. */
  readonly config: Config;
}

export interface Checked {
  readonly sets: readonly TemplateSet[];
  readonly isSound: boolean;
}

function templatesIn(path: string, given: Config, isTypeGiven: boolean): TemplateSet {
  const isFolder = statIfExists(path)?.isDirectory();
  const root = isFolder ? resolve(path) : dirname(resolve(path));
  const config = { ...given, includePaths: [...[given.includePaths ?? []].flat(), root] };
  if (!isFolder) {
    const { type } = configForFile(path, given, isTypeGiven);
    return { root, config, types: new Map([[relative(root, path), type]]) };
  }
  const detector = new TypeDetector(given, platform);
  const types = new Map<string, string>();
  for (const name of filesBelow(path)) {
    const type = isTypeGiven ? detector.listedTypeOf(name) : detector.typeOf(name);
    if (type) types.set(name, type);
  }
  if (types.size > 0) return { root, config, types };
  throw new TemplateError(`There are no templates in "${path}"`);
}

function describe({ file, line = 1, column = 1, reason }: TemplateError, checked: string): string {
  const [first] = reason.replace('. Tried:', '').split('\n');
  return `${relative('.', file ?? checked)}:${line}:${column}: ${first}`;
}

/** Chooses the templates of some files and folders, compiles them, and prints their problems. */
export async function checkPaths(paths: readonly string[], flags: TemplateFlags): Promise<Checked> {
  const given = await configFrom(flags);
  const sets = paths.map((path) => templatesIn(path, given, flags.type !== undefined));
  // A fault in an include shows in every file that includes it.
  const problems = new Set<string>();
  for (const { root, types, config } of sets) {
    const views = createTemplates(config);
    for (const [name, type] of types) {
      const file = resolve(root, name);
      for (const error of views.check({ file, type })) problems.add(describe(error, file));
    }
  }
  for (const problem of problems) console.log(problem);
  const count = (number: number, noun: string): string =>
    `${number} ${noun}${number === 1 ? '' : 's'}`;
  const total = sets.reduce((sum, { types }) => sum + types.size, 0);
  console.error(`${count(problems.size, 'problem')} in ${count(total, 'template')}`);
  return { sets, isSound: problems.size === 0 };
}
