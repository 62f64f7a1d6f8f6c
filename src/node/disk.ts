import {
  closeSync,
  fstatSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import paths from 'node:path';
import { BoundedCache } from '../core/cache/bounded-cache.js';
import { REFUSED, TemplateError } from '../core/errors.js';
import { limitError, messageOf } from '../core/failures.js';
import type { Disk, DiskOptions } from '../core/host.js';
import { isInside as isInsideBy } from '../core/paths.js';
import type { Source } from '../core/source.js';
import { decode } from './decode.js';

const MEANS_ABSENT = new Set(['ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'ERR_INVALID_ARG_VALUE']);
const MOST_BYTES_PER_CHARACTER = 4;
const MOST_ATTEMPTS = 16;
const LEADS_OUTSIDE = Symbol('a link that leads outside');

type Outcome = Source | typeof LEADS_OUTSIDE | undefined;

export function isInside(path: string, folder: string): boolean {
  return isInsideBy(path, folder, paths);
}

function unreadable(file: string, cause: unknown): TemplateError {
  const place = { source: { file, text: '' } };
  return new TemplateError(`Cannot read the file: ${messageOf(cause)}`, { cause, place });
}

export function statIfExists(path: string): Stats | undefined {
  return ifExists(statSync, path);
}

/** The same, but of a symbolic link itself. */
export function lstatIfExists(path: string): Stats | undefined {
  return ifExists(lstatSync, path);
}

function ifExists(stat: typeof statSync, path: string): Stats | undefined {
  try {
    return stat(path, { throwIfNoEntry: false });
  } catch (thrown) {
    if (MEANS_ABSENT.has((thrown as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw unreadable(path, thrown);
  }
}

/** What shows a change to a file, or nothing if another write could still get the same times. */
function stampOf(stats: Stats): string | undefined {
  const clockStep = stats.ctimeMs % 1000 === 0 ? 2000 : 50;
  if (Date.now() - stats.ctimeMs < clockStep) return undefined;
  return `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

/** Follows each link on the way once, so that folders with one `followed` are of one release. */
function realFolder(folder: string, followed: Map<string, string>): string {
  const parent = paths.dirname(folder);
  const real =
    followed.get(folder) ??
    realpathSync.native(
      parent === folder ? folder : paths.join(realFolder(parent, followed), paths.basename(folder)),
    );
  followed.set(folder, real);
  return real;
}

function hasVanished(thrown: unknown): boolean {
  return (thrown as NodeJS.ErrnoException).code === 'ENOENT';
}

/**
 * Reads the files below some folders, and reads each again only once it has changed. A link to a
 * release may be swapped, and the old release deleted, between any two system calls or inside one.
 */
export class NodeDisk implements Disk {
  private readonly known: BoundedCache<string, { stamp: string | undefined; source: Source }>;

  constructor(private readonly options: DiskOptions) {
    this.known = new BoundedCache(options.cacheSize);
  }

  read(path: string, tried: string[], unconfined: boolean): Source | undefined {
    if (!unconfined && !this.options.roots.some((root) => isInside(path, root))) {
      tried.push(`${path}${REFUSED}outside the include paths)`);
      return undefined;
    }
    const found = this.readThroughSwaps(path, unconfined);
    if (typeof found === 'object') return found;
    tried.push(found ? `${path}${REFUSED}a link that leads outside the include paths)` : path);
    return undefined;
  }

  /** A refusal or a vanished file is believed only once it has been seen again and again. */
  private readThroughSwaps(path: string, unconfined: boolean): Outcome {
    for (let attempt = 1; ; attempt++) {
      const isLast = attempt === MOST_ATTEMPTS;
      try {
        const found = this.readOnce(path, unconfined);
        if (found !== LEADS_OUTSIDE || isLast) return found;
      } catch (thrown) {
        if (thrown instanceof TemplateError) throw thrown;
        if (!hasVanished(thrown) || isLast) throw unreadable(path, thrown);
      }
    }
  }

  private readOnce(path: string, unconfined: boolean): Outcome {
    // The first look may have gone into a release just as that was deleted.
    const stats = statIfExists(path) ?? statIfExists(path);
    const chosen = stats?.isDirectory() && this.options.chooseInFolder?.(readdirSync(path).sort());
    if (chosen) return this.readOnce(paths.join(path, chosen), unconfined);
    if (!stats?.isFile()) return undefined;
    const known = this.known.get(path);
    if (known?.stamp !== undefined && known.stamp === stampOf(stats)) return known.source;
    const real = unconfined ? path : this.confinedPathOf(path);
    if (real === undefined) return LEADS_OUTSIDE;
    const { stamp, text } = this.contentOf(real, path);
    const source = known?.source.text === text ? known.source : { file: path, text };
    if (!unconfined) this.known.set(path, { stamp, source });
    return source;
  }

  /** The real path of a file, unless a symbolic link leads out of the roots. */
  private confinedPathOf(file: string): string | undefined {
    const { roots } = this.options;
    const own = roots.find((root) => isInside(file, root)) as string;
    const followed = new Map<string, string>();
    const real = realpathSync.native(
      paths.join(realFolder(own, followed), paths.relative(own, file)),
    );
    const holds = (root: string): boolean =>
      (root === own || statIfExists(root) !== undefined) &&
      isInside(real, realFolder(root, followed));
    return roots.some(holds) ? real : undefined;
  }

  /** The stamp and the text come from one open file, whatever becomes of its name. */
  private contentOf(real: string, file: string): { stamp: string | undefined; text: string } {
    const { limits, encoding } = this.options;
    const descriptor = openSync(real, 'r');
    try {
      const stats = fstatSync(descriptor);
      if (stats.size > limits.sourceSize * MOST_BYTES_PER_CHARACTER) {
        throw limitError('sourceSize', limits, { source: { file, text: '' } });
      }
      return { stamp: stampOf(stats), text: decode(readFileSync(descriptor), file, encoding) };
    } finally {
      closeSync(descriptor);
    }
  }
}
