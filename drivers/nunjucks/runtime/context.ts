import {
  assignParams,
  excuse,
  type Params,
  type RenderContext,
  setParam,
} from '../../../src/core/driver-kit.js';
import { MixedText } from '../../shared/mixed-text.js';
import type { Environment } from '../engine.js';
import { HtmlItems, unboxed } from './built-text.js';
import type { Frame } from './frame.js';
import type { Soon } from './waiting.js';

/** The compiled body of a block. `level` is its number among those of its name, from the child's. */
export type Block = (context: Context, frame: Frame, level: number) => Soon;

export type Run = Pick<
  RenderContext,
  'bind' | 'embed' | 'include' | 'includeIfExists' | 'read' | 'within'
>;

/** What all the templates of one render share. */
export interface Job {
  readonly run: Run;
  /** Whether it runs the waiting form of the code. */
  readonly canWait: boolean;
  env: Environment;
  /** Nothing until some list or dict has been given HTML. */
  htmlItems: HtmlItems | undefined;
}

/**
 * Stands in for Nunjucks' `Context`, which filters and extensions get too. Unlike that, it neither
 * copies nor reads the params until something asks for `ctx`.
 */
export class Context {
  private blocks: Map<string, Block[]> | undefined = undefined;
  private exported: string[] | undefined = undefined;
  /** Whether `params` is this context's own copy, which has every variable and may be changed. */
  private hasCopy = false;
  /** Whether another context has the same `assigned`. */
  private sharesAssigned = true;

  constructor(
    readonly job: Job,
    private params: Params,
    /** What the template has set, which hides a param of the same name. */
    private assigned?: Map<string, unknown>,
  ) {}

  get env(): Environment {
    return this.job.env;
  }

  get ctx(): Params {
    if (this.hasCopy) return this.params;
    this.params = assignParams({}, this.params);
    for (const [name, value] of this.assigned ?? []) setParam(this.params, name, unboxed(value));
    this.hasCopy = true;
    return this.params;
  }

  /** The context of an include, whose assignments stay its own. */
  fork(): Context {
    if (this.hasCopy) return this.forkOfCopy();
    this.sharesAssigned = true;
    return new Context(this.job, this.params, this.assigned);
  }

  /** A variable, for the template. */
  read(name: string): unknown {
    const { assigned, params } = this;
    if (assigned?.has(name)) {
      const value = assigned.get(name);
      if (!this.hasCopy || unboxed(value) === params[name]) return value;
    }
    if (Object.hasOwn(params, name)) return excuse(params[name]);
    const { globals } = this.job.env;
    if (Object.hasOwn(globals, name)) return globals[name];
    // A Proxy may answer for a name that it does not list.
    return name in Object.prototype ? undefined : excuse(params[name]);
  }

  /** A variable, for the application's code. */
  lookup(name: string): unknown {
    return unboxed(this.read(name));
  }

  setVariable(name: string, value: unknown): void {
    if (this.sharesAssigned || !this.assigned) this.assigned = new Map(this.assigned);
    this.sharesAssigned = false;
    this.assigned.set(name, value);
    if (this.hasCopy) setParam(this.params, name, unboxed(value));
  }

  getVariables(): Params {
    return this.ctx;
  }

  addExport(name: string): void {
    this.exported ??= [];
    this.exported.push(name);
  }

  getExported(): Params {
    const exported: Params = {};
    for (const name of this.exported ?? []) setParam(exported, name, this.read(name));
    return this.holding(exported);
  }

  /** Makes a new list or dict one that holds strings in the place of HTML. */
  holding(container: Params): Params {
    const { job } = this;
    if (job.htmlItems || Object.values(container).some((item) => item instanceof MixedText)) {
      job.htmlItems ??= new HtmlItems();
      job.htmlItems.unboxIn(container);
    }
    return container;
  }

  addBlock(name: string, block: Block): void {
    this.blocks ??= new Map();
    this.blocks.set(name, [...(this.blocks.get(name) ?? []), block]);
  }

  hasBlock(name: string, level: number): boolean {
    return this.blocks?.get(name)?.[level] !== undefined;
  }

  renderBlock(name: string, level: number, frame: Frame): Soon {
    const block = this.blocks?.get(name)?.[level];
    if (!block) throw new Error(`Unknown block "${name}"`);
    return block(this, frame, level);
  }

  private forkOfCopy(): Context {
    const { params } = this;
    const stillSet = [...(this.assigned ?? [])].filter(
      ([name, value]) => value instanceof MixedText && value.text === params[name],
    );
    return new Context(this.job, assignParams({}, params), new Map(stillSet));
  }
}
