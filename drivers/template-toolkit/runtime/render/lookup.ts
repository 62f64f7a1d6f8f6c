import type { Paths } from '../../../../src/core/driver-kit.js';
import {
  asTemplateError,
  type Compiled,
  type Source,
  TemplateNotFoundError,
} from '../../../../src/core/driver-kit.js';
import { raise, typed } from './failures.js';
import type { Render } from './render.js';
import type { Body, Document, Setup } from './setup.js';
import { perlWordingOf } from './wordings.js';

export interface CompiledDocument extends Compiled {
  readonly document: Document;
}

/** A file or a block, by the name that led to it. The page itself has none. */
export type Found = { readonly name: string | undefined } & (
  | { readonly document: Document; readonly block?: undefined }
  | { readonly document?: undefined; readonly block: Body }
);

/** The option that a name needs, because it does not lie below the include paths. */
export function optionNeededBy(name: string, paths: Paths): 'ABSOLUTE' | 'RELATIVE' | undefined {
  if (paths.isAbsolute(name)) return 'ABSOLUTE';
  return /(?:^|\/)\.+\//.test(name) ? 'RELATIVE' : undefined;
}

function checkAllowed(name: string, { options, host }: Setup): void {
  const option = optionNeededBy(name, host.paths);
  if (!option || options[option]) return;
  throw raise(
    'file',
    `${name}: ${option.toLowerCase()} paths are not allowed (set ${option} option)`,
  );
}

/** Whatever goes wrong in finding or parsing a file is of the type `file`. */
export function reading<Result>(name: string, read: () => Result): Result {
  try {
    return read();
  } catch (thrown) {
    const error = asTemplateError(thrown);
    if (error instanceof TemplateNotFoundError) throw typed(error, 'file', `${name}: not found`);
    throw typed(error, 'file', `parse error - ${name} ${perlWordingOf(error)}`);
  }
}

export function readFile(render: Render, name: string, from: Source): string {
  checkAllowed(name, render.setup);
  return reading(name, () => render.context.read(name, from).text);
}

export function findFile({ context, setup }: Render, name: string, from: Source): Found {
  const { DEFAULT, EXPOSE_BLOCKS } = setup.options;
  const documentNamed = (file: string): Document | undefined =>
    reading(file, () => context.includeIfExists<CompiledDocument>(file, from)?.compiled.document);
  checkAllowed(name, setup);
  const document = documentNamed(name);
  if (document) return { name, document };
  const parts = name.split('/');
  for (let count = parts.length - 1; EXPOSE_BLOCKS && count > 0; count--) {
    const file = documentNamed(parts.slice(0, count).join('/'));
    const block = file?.blocks.get(parts.slice(count).join('/'));
    if (block) return { name, block };
  }
  const fallback = DEFAULT === undefined || name === '' ? undefined : documentNamed(DEFAULT);
  if (fallback) return { name: DEFAULT, document: fallback };
  return reading(name, () => {
    return { name, document: context.include<CompiledDocument>(name, from).compiled.document };
  });
}
