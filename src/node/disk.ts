import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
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

export function isInside(path: string, folder: string): boolean {
  return isInsideBy(path, folder, paths);
}

function unreadable(file: string, cause: unknown): TemplateError {
  const place = { source: { file, text: '' } };
  return new TemplateError(`Cannot read the file: ${messageOf(cause)}`, { cause, place });
}

export function statIfExists(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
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

/** Reads the files below some folders, and reads each again only once it has changed. */
export class NodeDisk implements Disk {
  private readonly known: BoundedCache<string, { stamp: string | undefined; source: Source }>;

  constructor(private readonly options: DiskOptions) {
    this.known = new BoundedCache(options.cacheSize);
  }

  read(path: string, tried: string[], unconfined: boolean): Source | undefined {
    const { roots, chooseInFolder } = this.options;
    if (!unconfined && !roots.some((root) => isInside(path, root))) {
      tried.push(`${path}${REFUSED}outside the include paths)`);
      return undefined;
    }
    const stats = statIfExists(path);
    const chosen = stats?.isDirectory() && chooseInFolder?.(readdirSync(path).sort());
    if (chosen) return this.read(paths.join(path, chosen), tried, unconfined);
    if (!stats?.isFile()) {
      tried.push(path);
      return undefined;
    }
    const source = this.readFile(path, stats, unconfined);
    if (!source) tried.push(`${path}${REFUSED}a link that leads outside the include paths)`);
    return source;
  }

  /** Gives nothing if a symbolic link leads out of the roots. */
  private readFile(file: string, stats: Stats, unconfined: boolean): Source | undefined {
    const { limits, encoding } = this.options;
    const stamp = stampOf(stats);
    const known = this.known.get(file);
    if (stamp !== undefined && known?.stamp === stamp) return known.source;
    if (!unconfined && !this.reallyHolds(file)) return undefined;
    if (stats.size > limits.sourceSize * MOST_BYTES_PER_CHARACTER) {
      throw limitError('sourceSize', limits, { source: { file, text: '' } });
    }
    const text = decode(this.bytesOf(file), file, encoding);
    const source = known?.source.text === text ? known.source : { file, text };
    if (!unconfined) this.known.set(file, { stamp, source });
    return source;
  }

  private reallyHolds(file: string): boolean {
    const real = realpathSync.native(file);
    return this.options.roots.some(
      (root) => statIfExists(root) && isInside(real, realpathSync.native(root)),
    );
  }

  private bytesOf(file: string): Buffer {
    try {
      return readFileSync(file);
    } catch (thrown) {
      throw unreadable(file, thrown);
    }
  }
}
