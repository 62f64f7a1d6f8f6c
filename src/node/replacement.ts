import {
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, extname, join, relative, resolve } from 'node:path';
import { lstatIfExists } from './disk.js';
import { writeDraft } from './write-file.js';

/*
 * No system call replaces many files at once, but one replaces a symbolic link. So each file is
 * first made a link that passes through `current` in a work folder, and still shows the old text:
 *
 *   page.njk -> WORK/current/0    WORK/old/0 -> .anytemplate-old-0.njk
 *   WORK/current -> old           WORK/new/0 -> .anytemplate-new-0.njk
 *
 * Renaming WORK/next over WORK/current then changes all of them, after which the links give way
 * to plain files. Both texts lie beside their file, so that its relative imports hold throughout.
 */

/** What a file system without symbolic or hard links answers. */
const NO_LINKS = new Set(['EPERM', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EMLINK']);

/** Paths from the work folder. It is on the disk before any of them is touched. */
interface Plan {
  readonly files: readonly string[];
  /** Those that have to be made, the outer ones first. */
  readonly folders: readonly string[];
}

interface Entry {
  readonly target: string;
  readonly draft: string;
  readonly kept: string;
  /** The link that takes the target's place for a while, and where it leads. */
  readonly link: string;
  readonly via: string;
}

function isThere(path: string): boolean {
  return lstatIfExists(path) !== undefined;
}

/** A path and those above it, as far as they do not exist; the outermost first. */
export function missingPaths(path: string): string[] {
  return existsSync(path) ? [] : [...missingPaths(dirname(path)), path];
}

/** Where a symbolic link leads first, or nothing for anything else. */
export function linkedPath(path: string): string | undefined {
  const isLink = lstatIfExists(path)?.isSymbolicLink();
  return isLink ? resolve(dirname(path), readlinkSync(path)) : undefined;
}

function linkTo(target: string, path: string): void {
  symlinkSync(relative(dirname(path), target), path);
}

/** Replaces files so that, wherever the process dies, they all read as old or all as new. */
export class Replacement {
  private readonly planFile: string;
  private readonly current: string;
  private readonly next: string;

  /** `work` is the real path of a folder that nothing else uses. */
  constructor(private readonly work: string) {
    this.planFile = join(work, 'plan.json');
    this.current = join(work, 'current');
    this.next = join(work, 'next');
  }

  /** Does all that may fail, while the files keep their old text. The keys are real paths. */
  prepare(texts: ReadonlyMap<string, string>): void {
    const files = [...texts.keys()];
    const folders = [...new Set(files.flatMap((file) => missingPaths(dirname(file))))];
    const fromWork = (path: string): string => relative(this.work, path);
    const plan: Plan = { files: files.map(fromWork), folders: folders.map(fromWork) };
    const entries = this.entriesOf(plan);
    for (const side of ['old', 'new']) mkdirSync(join(this.work, side));
    const canLink = this.makeSwitch();
    writeFileSync(`${this.planFile}.tmp`, JSON.stringify(plan), { flush: true });
    renameSync(`${this.planFile}.tmp`, this.planFile);
    for (const folder of folders) mkdirSync(folder);
    for (const { draft, target } of entries) writeDraft(draft, texts.get(target) as string, target);
    if (!canLink || !whereLinksWork(() => this.makeLinks(entries))) return;
    for (const { link, target } of entries) renameSync(link, target);
  }

  commit(): void {
    renameSync(this.next, this.current);
  }

  /** Leaves plain files: the new ones after `commit`, else the old. It may be cut short and repeated. */
  settle(): void {
    if (!existsSync(this.planFile)) return;
    const plan: Plan = JSON.parse(readFileSync(this.planFile, 'utf8'));
    const isCommitted = !isThere(this.next);
    for (const { target, draft, kept, link, via } of this.entriesOf(plan)) {
      if (isCommitted) {
        if (isThere(draft)) renameSync(draft, target);
      } else if (linkedPath(target) === via) {
        if (isThere(kept)) renameSync(kept, target);
        else rmSync(target);
      }
      for (const path of [draft, kept, link].filter(isThere)) rmSync(path);
    }
    for (const folder of isCommitted ? [] : plan.folders.toReversed()) {
      removeIfEmpty(resolve(this.work, folder));
    }
    rmSync(this.planFile);
  }

  private entriesOf({ files }: Plan): Entry[] {
    return files.map((file, index) => {
      const target = resolve(this.work, file);
      const beside = (role: string): string =>
        join(dirname(target), `.anytemplate-${role}-${index}${extname(target)}`);
      const via = join(this.current, `${index}`);
      return { target, draft: beside('new'), kept: beside('old'), link: beside('link'), via };
    });
  }

  /** Without links, `next` only records that the drafts are not whole yet. */
  private makeSwitch(): boolean {
    // Windows cannot rename one link to a folder over another.
    const canLink =
      process.platform !== 'win32' &&
      whereLinksWork(() => {
        symlinkSync('old', this.current);
        symlinkSync('new', this.next);
      });
    if (!canLink) writeFileSync(this.next, '');
    return canLink;
  }

  private makeLinks(entries: readonly Entry[]): void {
    for (const [index, { target, draft, kept, link, via }] of entries.entries()) {
      if (isThere(target)) linkSync(target, kept);
      linkTo(kept, join(this.work, 'old', `${index}`));
      linkTo(draft, join(this.work, 'new', `${index}`));
      linkTo(via, link);
    }
  }
}

function whereLinksWork(makeLinks: () => void): boolean {
  try {
    makeLinks();
    return true;
  } catch (thrown) {
    if (NO_LINKS.has((thrown as NodeJS.ErrnoException).code ?? '')) return false;
    throw thrown;
  }
}

function removeIfEmpty(folder: string): void {
  if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
}
