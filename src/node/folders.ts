import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { statIfExists } from './disk.js';

/** The files below a folder, from it and in order. Hidden ones and `node_modules` are left out. */
export function filesBelow(folder: string, prefix = ''): string[] {
  const entries = readdirSync(folder, { withFileTypes: true });
  return entries
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesBelow(path, `${prefix}${entry.name}/`);
      return statIfExists(path)?.isFile() ? [prefix + entry.name] : [];
    });
}
