import { readdirSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { REFUSED } from '../core/errors.js';
import {
  type LoadOptions,
  type TemplateError,
  TemplateNotFoundError,
  type Templates,
} from '../entries/main.js';
import { isInside, statIfExists } from '../node/disk.js';
import type { TemplateSet } from './templates.js';

/** What applications call the folders of their includes. */
const USUAL_NAME =
  /^_?(?:partials?|includes?|inc|layouts?|components?|macros|snippets|shared|common|default|base|parts|views|templates)$/i;
const LEVELS_UP = 2;

function usualFoldersIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => USUAL_NAME.test(name))
      .map((name) => join(folder, name));
  } catch {
    // What cannot be read is not worth advising.
    return [];
  }
}

/** The folders of such names among the templates' own, and those in and above the root. */
function foldersNear({ root, types }: TemplateSet): string[] {
  const folders = new Set(usualFoldersIn(root));
  for (const name of types.keys()) {
    for (let folder = dirname(name); folder !== '.'; folder = dirname(folder)) {
      if (USUAL_NAME.test(basename(folder))) folders.add(join(root, folder));
    }
  }
  for (let level = 1; level <= LEVELS_UP; level++) {
    const above = join(root, '../'.repeat(level), '.');
    for (const folder of [...usualFoldersIn(above), above]) folders.add(folder);
  }
  return [...folders];
}

function missingIn(errors: readonly TemplateError[]): TemplateNotFoundError[] {
  return errors.filter((error) => error instanceof TemplateNotFoundError);
}

function keyOf({ file, line, column }: TemplateError): string {
  return `${file}:${line}:${column}`;
}

/**
 * Finds the folders near a root that have its missing includes. They are not searched unasked,
 * since the application would not search them either.
 */
export class IncludeAdvisor {
  private readonly found = new Set<string>();
  private nearby: string[] | undefined;

  constructor(
    private readonly set: TemplateSet,
    private readonly views: Templates,
  ) {}

  get advice(): string | undefined {
    if (this.found.size === 0) return undefined;
    const flags = [...this.found].map((folder) => {
      const path = relative('.', folder) || '.';
      return `--include ${/\s/.test(path) ? `"${path}"` : path}`;
    });
    return `Missing includes are found with: ${flags.join(' ')}`;
  }

  /** `errors` are what checking the template gave. */
  consider(template: LoadOptions, errors: readonly TemplateError[]): void {
    for (const error of missingIn(errors)) {
      const isCuredBy = (folder: string): boolean =>
        this.mayHave(folder, error) &&
        missingIn(this.views.check({ ...template, addIncludePaths: folder })).every(
          (left) => keyOf(left) !== keyOf(error),
        );
      this.nearby ??= foldersNear(this.set);
      const folder = [...this.found, ...this.nearby].find(isCuredBy);
      if (folder) this.found.add(folder);
    }
  }

  /** Saves compiling the template again for each folder. */
  private mayHave(folder: string, { tried }: TemplateNotFoundError): boolean {
    return tried.some((entry) => {
      const [path = '', refusal] = entry.split(REFUSED);
      if (refusal && isInside(path, folder)) return true;
      try {
        return statIfExists(join(folder, relative(this.set.root, path)))?.isFile();
      } catch {
        return false;
      }
    });
  }
}
