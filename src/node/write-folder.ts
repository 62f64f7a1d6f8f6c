import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { isInside, statIfExists } from './disk.js';
import { holdingSignals } from './hold-signals.js';
import { linkedPath, missingPaths, Replacement } from './replacement.js';
import { realPath, writeDraft, writeError } from './write-file.js';

const WORK_FOLDER = '.anytemplate-writing';
const UNCHANGED = 'Nothing was changed';

type Texts = ReadonlyMap<string, string>;

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Finishes or undoes what a run has begun in its work folder, and removes that. */
function clear(work: string): void {
  new Replacement(work).settle();
  rmSync(work, { recursive: true, force: true });
}

/** Gives whether it worked. What is left does no harm, and the next run clears it. */
function tryToClear(work: string): boolean {
  try {
    clear(work);
    return true;
  } catch {
    return false;
  }
}

/** Runs `write` with the work folder to itself. After a failure, all is as it was before. */
function inWorkFolder(work: string, write: () => void): void {
  const lock = join(work, 'pid');
  const owner = existsSync(lock) ? Number(readFileSync(lock, 'utf8')) : 0;
  if (isRunning(owner)) {
    throw new Error(`Process ${owner} is writing there. If it is not, delete ${lock}`);
  }
  clear(work);
  mkdirSync(work);
  try {
    writeFileSync(lock, `${process.pid}`);
    write();
  } catch (thrown) {
    tryToClear(work);
    throw thrown;
  }
}

/** A folder that does not exist is made elsewhere, and appears by one rename. */
function createFolder(out: string, outermost: string, texts: Texts, work: string): void {
  const staged = join(work, 'folder');
  for (const [name, text] of texts) {
    const draft = join(staged, relative(outermost, out), name);
    mkdirSync(dirname(draft), { recursive: true });
    writeDraft(draft, text, join(out, name));
  }
  renameSync(staged, outermost);
}

function replaceFiles(out: string, texts: Texts, work: string): void {
  const byPath = new Map<string, string>();
  for (const [name, text] of texts) {
    const path = realPath(join(out, name));
    if (statIfExists(path)?.isFile() === false) throw new Error(`${name} is there, and is no file`);
    if (byPath.has(path)) throw new Error(`${name} is a link to another of the files`);
    byPath.set(path, text);
  }
  const replacement = new Replacement(work);
  replacement.prepare(byPath);
  replacement.commit();
}

/** Gives the work folder, which is still to be cleared. */
function writeUpToCommit(folder: string, texts: Texts): string {
  const out = realPath(folder);
  const [outermost] = missingPaths(out);
  const work = outermost
    ? join(dirname(outermost), `${WORK_FOLDER}-${basename(outermost)}`)
    : join(out, WORK_FOLDER);
  inWorkFolder(work, () =>
    outermost ? createFolder(out, outermost, texts, work) : replaceFiles(out, texts, work),
  );
  return work;
}

/** Writes files by their names from `folder`, all or none, and leaves its other files alone. */
export function writeFolder(folder: string, texts: Texts): void {
  holdingSignals(() => {
    let work: string;
    try {
      work = writeUpToCommit(folder, texts);
    } catch (cause) {
      throw writeError(folder, cause, UNCHANGED);
    }
    try {
      if (!tryToClear(work)) clear(work);
    } catch (cause) {
      throw writeError(folder, cause, 'The new files are there; write again to tidy up');
    }
  });
}

/** Whether writing `name` would replace something, other than the empty link of a killed run. */
export function isTaken(folder: string, name: string): boolean {
  const path = realPath(join(folder, name));
  if (statIfExists(path)) return true;
  const linked = linkedPath(path);
  return linked !== undefined && !isInside(linked, join(realPath(folder), WORK_FOLDER));
}
