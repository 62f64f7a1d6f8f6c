import { statSync } from 'node:fs';
import { isAbsolute, sep } from 'node:path';
import type { RenderContext } from '../../../../src/core/driver.js';
import { type Params, setParam } from '../../../../src/core/render/params.js';
import type { Source } from '../../../../src/core/source.js';
import { Builtin } from '../values/values.js';
import type { Document } from './setup.js';

/** The core does not say by which name a page was loaded. This is the shortest that finds it. */
function nameOfPage(source: Source, context: RenderContext): string {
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
  readonly #context: RenderContext;
  readonly #document: Document | undefined;
  readonly #caller: Component | undefined;
  #name: string | undefined;

  constructor(context: RenderContext, name?: string, document?: Document, outer?: unknown) {
    super();
    this.#context = context;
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
    this.#name ??= this.#document && nameOfPage(this.#document.source, this.#context);
    return this.#name;
  }

  get modtime(): number {
    const file = this.#document?.source.file;
    const stats = file && isAbsolute(file) && statSync(file, { throwIfNoEntry: false });
    return Math.floor((stats ? stats.mtimeMs : Date.now()) / 1000);
  }

  get caller(): string | undefined {
    return this.#caller?.name;
  }

  get callers(): unknown[] | undefined {
    return this.#caller && [...(this.#caller.callers ?? []), this.#caller.name];
  }
}
