import type { Params, Source } from '../../../../src/core/driver-kit.js';
import { trim } from '../values/whitespace.js';
import { Component } from './component.js';
import { raise } from './failures.js';
import { type Found, findFile, readFile } from './lookup.js';
import type { Render } from './render.js';
import type { Body, Document } from './setup.js';

/** Names never depend on the file that holds them, so all are looked up from this one. */
const ANYWHERE: Source = { file: undefined, text: '' };

const RECURSION_ADVICE =
  'The RECURSION option lets a file include itself, up to limits.includeDepth';

/** Finds and runs the files and blocks of one render. */
export class Templates {
  /** The blocks of the page, and of each file that was given to PROCESS. */
  private imported: Map<string, Body> | undefined = undefined;
  /** The files that are running, innermost last. */
  private readonly running: Document[] = [];

  constructor(private readonly render: Render) {}

  process(names: readonly unknown[], args?: Params): string {
    const all = this.findAll(names);
    this.render.receive(args);
    return all.reduce((output, found) => output + this.processFound(found), '');
  }

  include(names: readonly unknown[], args?: Params): string {
    const all = this.findAll(names);
    return this.render.localised(() => {
      this.render.receive(args);
      return all.reduce((output, found) => output + this.run(found), '');
    });
  }

  /** The first name is the outermost. */
  wrap(content: string, names: readonly unknown[], args?: Params): string {
    return names.reduceRight<string>(
      (inner, name) => this.include([name], { ...args, content: this.render.captured(inner) }),
      content,
    );
  }

  insert(names: readonly unknown[]): string {
    const { render } = this;
    return names.map((name) => readFile(render, render.text(name), ANYWHERE)).join('');
  }

  processFound(found: Found): string {
    for (const [name, block] of found.document?.blocks ?? []) {
      this.imported ??= new Map();
      this.imported.set(name, block);
    }
    return this.run(found);
  }

  private findAll(names: readonly unknown[]): Found[] {
    const only = this.render.data.current(names[0]);
    return (names.length === 1 && Array.isArray(only) ? only : names).map((name) =>
      this.find(name),
    );
  }

  private find(given: unknown): Found {
    const { render } = this;
    if (given instanceof Component && given._document) {
      return { name: given.name, document: given._document };
    }
    const name = render.text(given);
    const known =
      this.imported?.get(name) ??
      render.setup.block(name) ??
      this.running.findLast(({ blocks }) => blocks.has(name))?.blocks.get(name);
    if (!known) return findFile(render, name, ANYWHERE);
    return typeof known === 'function' ? { name, block: known } : { name, document: known };
  }

  private run(found: Found): string {
    const { render } = this;
    const { context, stash } = render;
    const { name, document, block } = found;
    const outer = stash.get('component');
    const component = new Component(render, name, document, outer);
    const runBody = (): string => (document ? this.runFile(document) : render.run(block));
    if (document && this.isRecursion(document)) {
      throw raise('file', `recursion into '${component.name}'`, RECURSION_ADVICE);
    }
    stash.set('component', component);
    const output = name === undefined ? runBody() : context.within(name, runBody);
    stash.set('component', outer);
    return render.setup.options.TRIM ? trim(output) : output;
  }

  private isRecursion({ source }: Document): boolean {
    if (this.render.setup.options.RECURSION || source.file === undefined) return false;
    return this.running.some((other) => other.source.file === source.file);
  }

  private runFile(document: Document): string {
    this.running.push(document);
    try {
      return this.render.run(document.body);
    } finally {
      this.running.pop();
    }
  }
}
