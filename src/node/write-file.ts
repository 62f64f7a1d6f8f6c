import { chmodSync, mkdirSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { TemplateError } from '../core/errors.js';
import { messageOf } from '../core/failures.js';
import { statIfExists } from './disk.js';
import { holdingSignals } from './hold-signals.js';

/** One line, without the call and the name of a draft that Node puts after the cause. */
export function writeError(what: string, cause: unknown, outcome?: string): TemplateError {
  const { cause: first = cause } = cause as Error;
  const reason = messageOf(first).replace(/, \w+(?: '.*)?$/s, '');
  const line = `Cannot write ${what}: ${reason}`;
  return new TemplateError(outcome ? `${line}. ${outcome}` : line, { cause });
}

/** The real path of something that may not exist yet. */
export function realPath(path: string): string {
  return statIfExists(path) ? realpathSync(path) : join(realPath(dirname(path)), basename(path));
}

/** Writes what is to take the place of `target`, and with the same permissions. */
export function writeDraft(draft: string, text: string, target: string): void {
  const mode = statIfExists(target)?.mode;
  // Some file systems tell of a full disk only when they are flushed.
  writeFileSync(draft, text, { mode, flush: true });
  if (mode !== undefined && mode !== statIfExists(draft)?.mode) chmodSync(draft, mode);
}

function replaceFile(file: string, text: string): void {
  const draft = join(dirname(file), `.anytemplate-${process.pid}.tmp`);
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeDraft(draft, text, file);
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Replaces a file in one step, so that a failure leaves the old one whole. */
export function writeWhole(path: string, text: string): void {
  try {
    // A device or a pipe cannot be replaced, only written to.
    if (statIfExists(path)?.isFile() === false) writeFileSync(path, text);
    else holdingSignals(() => replaceFile(realPath(path), text));
  } catch (cause) {
    throw writeError(path, cause);
  }
}
