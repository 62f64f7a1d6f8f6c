import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TemplateError } from '../../core/errors.js';
import { isInside, statIfExists } from '../../node/disk.js';
import { filesBelow } from '../../node/folders.js';
import { realPath } from '../../node/write-file.js';
import { isTaken } from '../../node/write-folder.js';
import type { Project } from '../read/project.js';

export { writeFolder } from '../../node/write-folder.js';

const MOST_SHOWN = 5;

/** Refuses, before anything is written, to touch the source or to overwrite without `force`. */
export function checkOutFolder(
  out: string,
  names: readonly string[],
  project: Project,
  force: boolean,
): void {
  if (statIfExists(out)?.isDirectory() === false) throw new TemplateError(`${out} is not a folder`);
  const root = realPath(project.root);
  const sources = new Set([...project.units.values()].map(({ path }) => realPath(path)));
  for (const name of names) {
    const path = realPath(join(out, name));
    if (sources.has(path) || (!project.isOneFile && isInside(path, root))) {
      throw new TemplateError(
        `${join(out, name)} would lie in the source, which is never written to. Choose another --out`,
      );
    }
  }
  const existing = force ? [] : names.filter((name) => isTaken(out, name));
  if (existing.length === 0) return;
  const more = existing.length > MOST_SHOWN ? ` and ${existing.length - MOST_SHOWN} more` : '';
  throw new TemplateError(
    `${out} already has ${existing.slice(0, MOST_SHOWN).join(', ')}${more}. Nothing was written. Use --force to overwrite`,
  );
}

/** Refuses to take a helper away from the templates that an earlier migration left in `out`. */
export function checkHelpersKept(
  out: string,
  helpersFile: string,
  kept: readonly string[],
  written: readonly string[],
  extension: string,
): void {
  if (!statIfExists(join(out, helpersFile))?.isFile()) return;
  const exported = /^export \{([^}]*)\}/m.exec(readFileSync(join(out, helpersFile), 'utf8'))?.[1];
  const dropped = (exported?.match(/\w+/g) ?? []).filter((name) => !kept.includes(name));
  for (const file of filesBelow(out).filter(
    (name) => name.endsWith(extension) && !written.includes(name),
  )) {
    const words = new Set(readFileSync(join(out, file), 'utf8').match(/\w+/g));
    const needed = dropped.find((name) => words.has(name));
    if (needed === undefined) continue;
    throw new TemplateError(
      `${join(out, file)} calls "${needed}", which the new ${helpersFile} would not have. Migrate all the templates in one run, or choose another --out`,
    );
  }
}
