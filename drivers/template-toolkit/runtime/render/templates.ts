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

  /** A loop asks for the same file again and again. */
  private lastFile: { name: string; found: Found } | undefined = undefined;
  private lastRun: { found: Found; outer: unknown; component: Component } | undefined = undefined;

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

  /** The usual INCLUDE, which a loop may run for each row, and so makes no list and no closure. */
  includeNamed(name: string, args?: Params): string {
    const { render } = this;
    const found = this.findNamed(name);
    const outer = render.localise();
    try {
      if (args) render.receive(args);
      return this.run(found);
    } finally {
      render.stash = outer;
    }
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
    if (given instanceof Component && given._document) {
      return { name: given.name, document: given._document };
    }
    return this.findNamed(this.render.text(given));
  }

  private findNamed(name: string): Found {
    const { render } = this;
    const known = this.imported?.get(name) ?? render.setup.block(name) ?? this.runningBlock(name);
    if (known)
      return typeof known === 'function' ? { name, block: known } : { name, document: known };
    if (this.lastFile?.name !== name)
      this.lastFile = { name, found: findFile(render, name, ANYWHERE) };
    return this.lastFile.found;
  }

  private runningBlock(name: string): Body | undefined {
    for (let index = this.running.length - 1; index >= 0; index--) {
      const { blocks } = this.running[index] as Document;
      if (blocks.size > 0 && blocks.has(name)) return blocks.get(name);
    }
    return undefined;
  }

  private run(found: Found): string {
    const { render } = this;
    const { context, stash } = render;
    const { name, document } = found;
    const outer = stash.component;
    const component = this.componentOf(found, outer);
    if (document && this.isRecursion(document)) {
      throw raise('file', `recursion into '${component.name}'`, RECURSION_ADVICE);
    }
    stash.component = component;
    const output =
      name === undefined ? runBody(this, found) : context.within(name, runBody, this, found);
    stash.component = outer ?? null;
    return render.setup.options.TRIM ? trim(output) : output;
  }

  private componentOf(found: Found, outer: unknown): Component {
    const last = this.lastRun;
    if (last?.found === found && last.outer === outer) return last.component;
    const component = new Component(this.render, found.name, found.document, outer);
    this.lastRun = { found, outer, component };
    return component;
  }

  private isRecursion({ source }: Document): boolean {
    if (this.render.setup.options.RECURSION || source.file === undefined) return false;
    for (const other of this.running) if (other.source.file === source.file) return true;
    return false;
  }

  runBody({ document, block }: Found): string {
    if (!document) return this.render.run(block);
    this.running.push(document);
    try {
      return this.render.run(document.body);
    } finally {
      this.running.pop();
    }
  }
}

function runBody(templates: Templates, found: Found): string {
  return templates.runBody(found);
}
