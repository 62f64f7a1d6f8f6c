import { REFUSED } from './errors.js';
import { replaying } from './generated-code.js';
import type { Disk, DiskOptions, Host } from './host.js';
import { isInside, slashPaths } from './paths.js';
import type { Built, Config } from './types.js';

/** The files of a build lie as they did on the disk, so that every name leads where it did. */
function builtDisk({ files }: Built, { roots, chooseInFolder }: DiskOptions): Disk {
  const namesIn = (folder: string): string[] =>
    Object.keys(files)
      .filter((file) => slashPaths.dirname(file) === folder)
      .map((file) => slashPaths.relative(folder, file));
  return {
    read(path, tried, unconfined) {
      const isAllowed = unconfined || roots.some((root) => isInside(path, root, slashPaths));
      const chosen = files[path] === undefined && chooseInFolder?.(namesIn(path).sort());
      const file = chosen ? slashPaths.join(path, chosen) : path;
      const text = files[file];
      if (isAllowed && text !== undefined) return { file, text };
      tried.push(path + (isAllowed ? ' (in the build)' : `${REFUSED}outside the include paths)`));
      return undefined;
    },
  };
}

function warnOfMissing({ leftOut }: Built, config: Config, host: Host): void {
  const isGiven = (path: readonly string[]): boolean =>
    path.reduce<unknown>((within, key) => Object(within)[key], config) !== undefined;
  // A named config is a config of its own by now.
  const missing = leftOut.filter((path) => path[0] !== 'named' && !isGiven(path));
  if (missing.length === 0) return;
  const names = missing.map((path) => path.join('.')).join(', ');
  host.warn(`The build's config had ${names}. Give that again, beside what the build exports`);
}

/** The host as a config sees it: with the code and the files of a build, if it has those. */
export function hostFor(config: Config, given: Host): Host {
  const { compiledCode, built } = config;
  const host: Host = compiledCode
    ? { ...given, build: 'replaying', makeFunction: replaying(compiledCode, given.makeFunction) }
    : given;
  if (!built) return host;
  warnOfMissing(built, config, host);
  return {
    ...host,
    paths: slashPaths,
    openDisk: (options) => builtDisk(built, options),
    environment: () => undefined,
    modifiedAt: () => undefined,
  };
}
