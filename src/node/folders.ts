import { type Dirent, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { TemplateError } from '../core/errors.js';
import { messageOf } from '../core/failures.js';
import { isInside, statIfExists } from './disk.js';

export interface Listing {
  /** From the folder, and in order. */
  readonly files: string[];
  /** The symbolic links that were not followed. */
  readonly unfollowed: { name: string; reason: string }[];
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (cause) {
    throw new TemplateError(`Cannot read the folder ${folder}: ${messageOf(cause)}`, { cause });
  }
}

/**
 * The files below a folder, but for hidden ones and `node_modules`. A linked folder counts as a
 * folder, unless `includePaths` are given and it lies outside them, where no template is read.
 */
export function listFolder(folder: string, includePaths?: readonly string[]): Listing {
  const listing: Listing = { files: [], unfollowed: [] };
  const allowed = includePaths?.filter(statIfExists).map((path) => realpathSync(path));

  function reasonToStop(real: string, above: readonly string[]): string | undefined {
    if (above.some((path) => isInside(path, real))) return 'leads in a circle';
    if (allowed?.some((path) => isInside(real, path)) ?? true) return undefined;
    return `leads outside the include paths, to ${real}`;
  }

  function walk(real: string, prefix: string, above: readonly string[]): void {
    for (const entry of entriesOf(real)) {
      const name = prefix + entry.name;
      const path = join(real, entry.name);
      const stats = entry.isSymbolicLink() ? statIfExists(path) : entry;
      if (!stats) listing.unfollowed.push({ name, reason: 'leads nowhere' });
      else if (stats.isFile()) listing.files.push(name);
      else if (stats.isDirectory()) enter(realpathSync(path), name, [...above, real]);
    }
  }

  function enter(real: string, name: string, above: readonly string[]): void {
    const reason = reasonToStop(real, above);
    if (reason) listing.unfollowed.push({ name, reason });
    else walk(real, `${name}/`, above);
  }

  walk(realpathSync(folder), '', []);
  return listing;
}

export function filesBelow(folder: string): string[] {
  return listFolder(folder).files;
}
