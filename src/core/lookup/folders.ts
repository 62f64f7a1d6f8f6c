import type { Driver } from '../driver.js';
import type { Disk } from '../host.js';
import { isInside } from '../paths.js';
import type { Source } from '../source.js';
import type { Settings } from './settings.js';

/** The folders that one driver searches, which its options may add to those of the config. */
export interface Folders {
  readonly roots: readonly string[];
  readonly partial: readonly string[];
  readonly layout: readonly string[];
  readonly disk: Disk | undefined;
}

export function foldersFor(
  driver: Driver,
  includePaths: readonly string[],
  settings: Settings,
): Folders {
  const { host, baseDir, limits, cacheSize, encoding, partialPaths, layoutPaths } = settings;
  const absolute = (paths: readonly string[]): string[] => [
    ...new Set(paths.map((path) => host.paths.resolve(baseDir, path))),
  ];
  const roots = absolute(driver.searchPaths(includePaths));
  const partial = absolute([...partialPaths, ...driver.foldersFor('partial')]);
  const layout = absolute([...layoutPaths, ...driver.foldersFor('layout')]);
  const disk = host.openDisk?.({
    roots: [...roots, ...partial, ...layout],
    limits,
    cacheSize,
    encoding: driver.encoding ?? encoding,
    chooseInFolder: driver.chooseInFolder?.bind(driver),
  });
  return { roots, partial, layout, disk };
}

/** A template from memory lies, for its relative includes, below every include path. */
export function foldersBeside({ file }: Source, { roots }: Folders, { host }: Settings): string[] {
  const { paths } = host;
  if (file === undefined) return [];
  if (paths.isAbsolute(file)) return [paths.dirname(file)];
  return roots.map((root) => paths.resolve(root, paths.dirname(file)));
}

/** In `sources`, a folder is named from the include path that it is in, or else from `baseDir`. */
export function namesInMemory(
  wanted: readonly string[],
  { roots, partial, layout }: Folders,
  { host: { paths }, baseDir }: Settings,
): string[] {
  const names = wanted.flatMap((folder) => {
    const holds = (path: string): boolean => isInside(folder, path, paths);
    const isAside = partial.some(holds) || layout.some(holds);
    const root = (isAside ? [...roots, baseDir] : roots).find(holds);
    return root === undefined ? [] : [paths.relative(root, folder).replaceAll(paths.sep, '/')];
  });
  return [...new Set(names)];
}
