import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { mergeConfig } from '../../../../config/merge.js';
import type { ParsedConfig } from '../../../../config/schema.js';
import { TemplateError } from '../../../core/errors.js';
import type { Platform } from '../../../core/lookup/registry.js';
import { decode } from '../../../node/decode.js';
import { statIfExists } from '../../../node/disk.js';
import { listFolder } from '../../../node/folders.js';
import {
  extensionOf,
  indexOfEnding,
  isBackup,
  isNeverTemplate,
  isPage,
  withoutExtension,
} from './file-names.js';
import {
  asNotes,
  describeTypes,
  findForeignTags,
  isTagless,
  remarkOnLeftOut,
  unclearError,
} from './findings.js';
import { KnownTypes } from './known-types.js';
import { Tags } from './tags.js';
import { type Candidate, groupedBy, TypeDetector } from './type-detector.js';

/** A larger file is not searched for tags unless its name says that it may have some. */
const LARGEST_GUESSED = 2_000_000;

export interface Choice {
  readonly root: string;
  readonly isOneFile: boolean;
  /** All files below the root. */
  readonly files: readonly string[];
  /** The templates among them, each with its type. Of two with one stem, the real page is first. */
  readonly types: ReadonlyMap<string, string>;
  /** The templates that are in another language than their type's. */
  readonly faults: ReadonlyMap<string, TemplateError>;
  /** The pages that no config names and that have no tags of their type. */
  readonly tagless: ReadonlySet<string>;
  /** The config, in which each type has the extensions that its pages turned out to have. */
  readonly config: ParsedConfig;
  /** Which types were taken for which files. */
  readonly summary: readonly string[];
  /** What was left out, or is in doubt. */
  readonly notes: readonly string[];
}

export interface ChoiceOptions {
  /** Leaves out the files of other types than those in the config's `type`. */
  readonly isListedOnly: boolean;
  /** How the user can name a type. */
  readonly typeFlag: string;
}

/** Tags are ASCII, so a file in an unknown encoding shows them too. Compiling reports its fault. */
function textOf(file: string, encoding: string | undefined): string {
  let bytes = Buffer.alloc(0);
  try {
    bytes = readFileSync(file);
    return decode(bytes, file, encoding);
  } catch {
    return bytes.toString('latin1');
  }
}

function candidate(root: string, name: string, { encoding }: ParsedConfig): Candidate {
  const file = join(root, name);
  const text = textOf(file, encoding);
  const isBinary = !isPage(name) && text.includes('\0');
  return { name, tags: new Tags({ file, text: isBinary ? '' : text }) };
}

/** Sets aside, by their names, the files that are no templates whatever they hold. */
function sortOut(
  root: string,
  files: readonly string[],
  known: KnownTypes,
): { worthReading: string[]; backups: string[] } {
  const all = new Set(files);
  const worthReading: string[] = [];
  const backups: string[] = [];
  for (const name of files) {
    if (known.usualTypeOf(name) || known.hasNamedExtension(name)) worthReading.push(name);
    else if (isNeverTemplate(name)) continue;
    else if (isBackup(name, all)) backups.push(name);
    else if (isPage(name) || statSync(join(root, name)).size <= LARGEST_GUESSED)
      worthReading.push(name);
  }
  return { worthReading, backups };
}

/** Keeps the order, except that files with one stem come as their type's extensions do. */
function realPagesFirst(types: [string, string][], known: KnownTypes): Map<string, string> {
  const stemOf = ([name]: [string, string]): string => withoutExtension(name).toLowerCase();
  const rankOf = ([name, type]: [string, string]): number => {
    const extensions = known.extensionsOf(type);
    const index = indexOfEnding(name, extensions);
    return index >= 0 ? index : extensions.length + (isPage(name) ? 0 : 1);
  };
  const byStem = groupedBy(
    types.toSorted((a, b) => rankOf(a) - rankOf(b)),
    stemOf,
  );
  return new Map(types.map((entry) => byStem.get(stemOf(entry))?.shift() ?? entry));
}

/** So that `{{> menu}}` finds menu.html, where that has turned out to be Handlebars. */
function withExtensions(
  config: ParsedConfig,
  types: ReadonlyMap<string, string>,
  known: KnownTypes,
): ParsedConfig {
  const drivers: Record<string, { templateExtension: string[] }> = {};
  for (const [name, type] of types) {
    const extensions = drivers[type]?.templateExtension ?? known.extensionsOf(type);
    const isClaimed = indexOfEnding(name, extensions) >= 0 || known.namedTypeOf(name);
    if (isClaimed || !isPage(name)) continue;
    drivers[type] = { templateExtension: [...extensions, extensionOf(name)] };
  }
  if (Object.keys(drivers).length === 0) return config;
  return { ...config, drivers: mergeConfig(config, { drivers }).drivers };
}

/** Tells, for every command, which files of a path are templates, and of which type. */
export function chooseFiles(
  path: string,
  config: ParsedConfig,
  platform: Platform,
  { isListedOnly, typeFlag }: ChoiceOptions,
): Choice {
  const stats = statIfExists(path);
  if (!stats) throw new TemplateError(`There is no file or folder "${path}"`);
  const known = new KnownTypes(config, platform, isListedOnly);
  const isOneFile = !stats.isDirectory();
  const root = isOneFile ? dirname(resolve(path)) : resolve(path);
  const { files, unfollowed } = isOneFile
    ? { files: [basename(path)], unfollowed: [] }
    : listFolder(root, [root, ...known.folders]);

  const { worthReading, backups } = isOneFile
    ? { worthReading: files, backups: [] }
    : sortOut(root, files, known);
  const candidates = worthReading.map((name) => candidate(root, name, config));
  const detected = new TypeDetector(candidates, known, isOneFile);
  if (detected.unclear.length > 0) throw unclearError(detected.unclear, typeFlag);
  const chosen = candidates.flatMap((file): [string, string][] => {
    const type = detected.types.get(file);
    return type ? [[file.name, type]] : [];
  });
  const types = realPagesFirst(chosen, known);
  const { faults, remarks } = findForeignTags(detected.types, known, isOneFile);
  const leftOut = candidates.filter((file) => !detected.types.has(file));
  const notes = asNotes([
    ...remarks,
    ...leftOut.flatMap((file) => remarkOnLeftOut(file, known)),
    ...backups.map((name) => ({ name, text: 'Left out, as a backup' })),
    ...unfollowed.map(({ name, reason }) => ({ name, text: `Left out, as a link that ${reason}` })),
  ]);
  const summary = describeTypes(detected.types, known, isOneFile);
  const tagless = new Set(
    [...detected.types].flatMap(([file, type]) => (isTagless(file, type, known) ? file.name : [])),
  );
  const widened = withExtensions(config, types, known);
  return { root, isOneFile, files, types, faults, tagless, config: widened, summary, notes };
}
