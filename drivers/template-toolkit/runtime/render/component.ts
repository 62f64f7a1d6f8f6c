import type { Host } from '../../../../src/core/driver-kit.js';

import {
  type Params,
  type RenderContext,
  type Source,
  setParam,
} from '../../../../src/core/driver-kit.js';
import { Builtin } from '../values/values.js';
import type { Document } from './setup.js';

/** The part of a render that knows about files. */
interface Files {
  readonly context: RenderContext;
  readonly setup: { readonly host: Host };
}

/** The core does not say by which name a page was loaded. This is the shortest that finds it. */
function nameOfPage(source: Source, { context, setup }: Files): string {
  const { isAbsolute, sep } = setup.host.paths;
  const { file } = source;
  if (file === undefined || !isAbsolute(file)) return file ?? 'input text';
  const parts = file.split(sep);
  const names = parts.map((_, count) => parts.slice(-count - 1).join('/'));
  const findsIt = (name: string): boolean => {
    try {
      return context.read(name, source).file === file;
    } catch {
      return false;
    }
  };
  return names.find(findsIt) ?? file;
}

/** The variables `template` and `component`: a file or a block that is running. */
export class Component extends Builtin {
  readonly #files: Files;
  readonly #document: Document | undefined;
  readonly #caller: Component | undefined;
  #name: string | undefined;

  constructor(files: Files, name?: string, document?: Document, outer?: unknown) {
    super();
    this.#files = files;
    this.#name = name;
    this.#document = document;
    // As in Perl, only a file counts as a caller.
    this.#caller = outer instanceof Component && outer.#document ? outer : undefined;
    if (!document || document.meta.size === 0) return;
    for (const [key, value] of document.meta) setParam(this as unknown as Params, key, value);
  }

  get _document(): Document | undefined {
    return this.#document;
  }

  get name(): string | undefined {
    this.#name ??= this.#document && nameOfPage(this.#document.source, this.#files);
    return this.#name;
  }

  get modtime(): number {
    const file = this.#document?.source.file;
    const { host } = this.#files.setup;
    const time = file && host.paths.isAbsolute(file) ? host.modifiedAt(file) : undefined;
    return Math.floor((time ?? Date.now()) / 1000);
  }

  get caller(): string | undefined {
    return this.#caller?.name;
  }

  get callers(): unknown[] | undefined {
    return this.#caller && [...(this.#caller.callers ?? []), this.#caller.name];
  }
}
