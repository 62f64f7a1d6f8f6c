import { mkdirSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { TemplateError } from '../core/errors.js';
import { messageOf } from '../core/failures.js';
import { statIfExists } from './disk.js';

/** Replaces a file in one step, so that a failure leaves the old one whole. */
export function writeWhole(path: string, text: string): void {
  const before = statIfExists(path);
  const isFile = before?.isFile() ?? true;
  const real = before && isFile ? realpathSync(path) : path;
  // A device or a pipe cannot be replaced, only written to.
  const draft = isFile ? `${real}.${process.pid}.tmp` : real;
  try {
    mkdirSync(dirname(real), { recursive: true });
    writeFileSync(draft, text, { mode: before?.mode });
    if (isFile) renameSync(draft, real);
  } catch (cause) {
    if (isFile && statIfExists(draft)) rmSync(draft);
    throw new TemplateError(`Cannot write ${path}: ${messageOf(cause)}`, { cause });
  }
}
