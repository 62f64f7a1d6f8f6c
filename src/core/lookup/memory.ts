import { isA } from '../../../config/values.js';
import { TemplateError } from '../errors.js';
import { asTemplateError } from '../failures.js';
import { slashPaths } from '../paths.js';
import { type Source, withoutByteOrderMark } from '../source.js';
import type { Sources } from '../types.js';

export const LEAVES_FOLDER = /(?:^|[\\/])\.\.(?:[\\/]|$)|^(?:[a-z]:)?[\\/]/i;

function textIn(sources: Sources, name: string): string | undefined {
  let text: unknown;
  try {
    if (typeof sources === 'function') text = sources(name);
    else if (isA(sources, Map)) text = sources.get(name);
    else if (Object.hasOwn(sources, name)) text = Reflect.get(sources, name);
  } catch (thrown) {
    throw asTemplateError(thrown, { source: { file: name, text: '' } });
  }
  if (isA(text, Promise)) text.catch(() => {});
  if (typeof text === 'string') return withoutByteOrderMark(text);
  if (text === undefined || text === null) return undefined;
  throw new TemplateError(`"sources" must give a string for "${name}", at once, or nothing`);
}

/** The first of the names that the config's `sources` has, in the first of the folders. */
export function findInMemory(
  sources: Sources,
  names: readonly string[],
  folders: readonly string[],
  tried: string[],
): Source | undefined {
  for (const folder of folders) {
    for (const name of names) {
      const file = slashPaths.join(folder, name);
      // A `sources` function may well read a folder of its own.
      if (typeof sources === 'function' && LEAVES_FOLDER.test(file)) continue;
      const text = textIn(sources, file);
      if (text !== undefined) return { file, text };
      tried.push(`sources: ${file}`);
    }
  }
  return undefined;
}
