import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { sep } from 'node:path';
import type { Limits } from '../../config/limits.js';
import { BoundedCache } from '../core/cache/bounded-cache.js';
import { decode } from './decode.js';
import { TemplateError } from '../core/errors.js';
import { limitError, messageOf } from '../core/failures.js';
import type { Source } from '../core/source.js';

const MEANS_ABSENT = new Set(['ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'ERR_INVALID_ARG_VALUE']);
const MOST_BYTES_PER_CHARACTER = 4;

export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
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

export function listFolder(path: string): string[] {
  return readdirSync(path).sort();
}

/** What shows a change to a file, or nothing if another write could still get the same times. */
function stampOf(stats: Stats): string | undefined {
  const clockStep = stats.ctimeMs % 1000 === 0 ? 2000 : 50;
  if (Date.now() - stats.ctimeMs < clockStep) return undefined;
  return `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

/** Reads the files below some folders, and reads each again only once it has changed. */
export class Disk {
  private readonly known: BoundedCache<string, { stamp: string | undefined; source: Source }>;

  constructor(
    readonly roots: readonly string[],
    private readonly encoding: string | undefined,
    private readonly limits: Limits,
    cacheSize: number,
  ) {
    this.known = new BoundedCache(cacheSize);
  }

  /** Gives nothing if a symbolic link leads out of the roots. */
  read(file: string, stats: Stats, unconfined: boolean): Source | undefined {
    const stamp = stampOf(stats);
    const known = this.known.get(file);
    if (stamp !== undefined && known?.stamp === stamp) return known.source;
    if (!unconfined && !this.reallyHolds(file)) return undefined;
    if (stats.size > this.limits.sourceSize * MOST_BYTES_PER_CHARACTER) {
      throw limitError('sourceSize', this.limits, { source: { file, text: '' } });
    }
    const text = decode(this.bytesOf(file), file, this.encoding);
    const source = known?.source.text === text ? known.source : { file, text };
    if (!unconfined) this.known.set(file, { stamp, source });
    return source;
  }

  private reallyHolds(file: string): boolean {
    const real = realpathSync.native(file);
    return this.roots.some(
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
