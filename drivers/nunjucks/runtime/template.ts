import type {
  Host,
  IncludeReference,
  Params,
  Place,
  RenderContext,
  Source,
} from '../../../src/core/driver-kit.js';
import type { Environment, NunjucksModule, Program } from '../engine.js';
import { syntaxError } from '../parser.js';
import { Context, type Job } from './context.js';
import { viewOf } from './environment.js';
import { Frame } from './frame.js';
import { type Bodies, type Linkable, renderFile } from './links.js';
import type { Renders } from './renders.js';
import type { Soon } from './waiting.js';

export interface Settings {
  readonly nunjucks: NunjucksModule;
  readonly env: Environment;
  readonly host: Host;
  readonly runtime: object;
  readonly renders: Renders;
}

type MakeBodies = (runtime: object, places: readonly Place[]) => Bodies;

/** A compiled file. */
export class NunjucksTemplate implements Linkable {
  private readonly bodies: Bodies;
  private readonly waitingBodies: Bodies;
  private readonly references: readonly IncludeReference[];
  private stockTemplate: object | undefined;

  constructor(
    private readonly source: Source,
    { code, waitingCode, places, includes }: Program,
    private readonly settings: Settings,
  ) {
    const { host, runtime } = settings;
    const bodiesOf = (body: string): Bodies =>
      (host.makeFunction(['runtime', 'places'], body) as MakeBodies)(runtime, places);
    try {
      this.bodies = bodiesOf(code);
      this.waitingBodies = bodiesOf(waitingCode);
    } catch (thrown) {
      throw syntaxError(thrown, places.at(-1) ?? { source });
    }
    this.references = includes;
  }

  get object(): object {
    const { nunjucks, env } = this.settings;
    this.stockTemplate ??= new nunjucks.Template(this.source.text, env, this.source.file);
    return this.stockTemplate;
  }

  render(params: Params, run: RenderContext): string {
    const { env } = this.settings;
    return this.start({ run, canWait: false, env, htmlItems: undefined }, params) as string;
  }

  renderAsync(params: Params, run: RenderContext): string | Promise<string> {
    const { env, renders } = this.settings;
    if (env.asyncFilters.length + env.extensionsList.length === 0) return this.render(params, run);
    const job: Job = { run, canWait: true, env, htmlItems: undefined };
    job.env = viewOf(env, job);
    const output = this.start(job, params);
    return typeof output === 'string' ? output : renders.finishPage(job, output);
  }

  includes(): IncludeReference[] {
    return [...this.references];
  }

  bodiesFor({ canWait }: Job): Bodies {
    return canWait ? this.waitingBodies : this.bodies;
  }

  private start(job: Job, params: Params): Soon {
    const { renders } = this.settings;
    const before = renders.running;
    renders.running = job;
    try {
      return renderFile(this, new Context(job, params), new Frame());
    } finally {
      renders.running = before;
    }
  }
}
