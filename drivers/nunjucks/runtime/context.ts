import { assignParams, type Params, type RenderContext } from '../../../src/core/driver-kit.js';
import type { Callback, Environment, Frame } from '../engine.js';

/** The compiled body of a template or of a block. */
export type Body = (
  env: Environment,
  context: Context,
  frame: Frame,
  runtime: object,
  done: Callback,
) => void;

/**
 * Runs a body to its end before the caller goes on. Left to itself, Nunjucks runs the rest of the
 * caller inside the callback, and then blames the wrong file.
 */
export function outputOf(body: Body, context: Context, frame: Frame, runtime: object): string {
  let output = '';
  body(context.env, context, frame, runtime, (error, text) => {
    if (error) throw error;
    output = text ?? '';
  });
  return output;
}

class Loop {
  [fact: string]: unknown;
}

/** Sets `loop` for one pass of a `for`. */
export function bindLoop({ variables }: Frame, index: number, length: number): void {
  // The template may have put an object of the caller's under that name.
  const loop = variables.loop instanceof Loop ? variables.loop : new Loop();
  variables.loop = loop;
  loop.index = index + 1;
  loop.index0 = index;
  loop.revindex = length - index;
  loop.revindex0 = length - index - 1;
  loop.first = index === 0;
  loop.last = index === length - 1;
  loop.length = length;
}

/** Stands in for Nunjucks' `Context`. It carries the render, and does not copy the params. */
export class Context {
  private blocks: Map<string, Body[]> | undefined;
  private exported: string[] | undefined;

  constructor(
    readonly env: Environment,
    readonly run: RenderContext,
    private readonly params: Params,
    /** What the template has set, which hides a param of the same name. */
    private assigned?: Map<string, unknown>,
  ) {}

  /** For a function of the user's that reads `this.ctx`. */
  get ctx(): Params {
    return assignParams(assignParams({}, this.params), this.assigned ?? {});
  }

  /** The context of an include, whose assignments stay its own. */
  fork(): Context {
    return new Context(this.env, this.run, this.params, this.assigned && new Map(this.assigned));
  }

  lookup(name: string): unknown {
    if (this.assigned?.has(name)) return this.assigned.get(name);
    if (Object.hasOwn(this.params, name)) return this.params[name];
    return Object.hasOwn(this.env.globals, name) ? this.env.globals[name] : undefined;
  }

  setVariable(name: string, value: unknown): void {
    this.assigned ??= new Map();
    this.assigned.set(name, value);
  }

  getVariables(): Params {
    return this.ctx;
  }

  addExport(name: string): void {
    this.exported ??= [];
    this.exported.push(name);
  }

  getExported(): Params {
    return Object.fromEntries((this.exported ?? []).map((name) => [name, this.lookup(name)]));
  }

  addBlock(name: string, block: Body): void {
    this.blocks ??= new Map();
    this.blocks.set(name, [...(this.blocks.get(name) ?? []), block]);
  }

  getBlock(name: string): Body {
    const block = this.blocks?.get(name)?.[0];
    if (!block) throw new Error(`Unknown block "${name}"`);
    return (_, context, frame, runtime, done) =>
      done(null, outputOf(block, context, frame, runtime));
  }

  /** The value of `super()` in `block`. */
  parentBlock(name: string, block: Body, frame: Frame, runtime: object): string {
    const versions = this.blocks?.get(name) ?? [];
    const parent = versions[versions.indexOf(block) + 1];
    if (!parent) throw new Error(`No parent template has a block "${name}" for super()`);
    return outputOf(parent, this, frame, runtime);
  }
}
