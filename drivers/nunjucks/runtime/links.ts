import {
  asTemplateError,
  type Compiled,
  type IncludeRole,
  type Params,
  type Place,
  type Source,
} from '../../../src/core/driver-kit.js';
import { templateName } from '../../shared/includes.js';
import type { NunjucksModule } from '../engine.js';
import { type Block, Context, type Job } from './context.js';
import { Frame } from './frame.js';
import { plain } from './markup.js';
import { andThen, keptWithin, Paused, type Soon } from './waiting.js';

/** What the code of a file gives. */
export interface Bodies {
  root(context: Context, frame: Frame): Soon;
  readonly blocks: readonly [name: string, body: Block][];
}

export interface Linkable extends Compiled {
  bodiesFor(job: Job): Bodies;
}

interface Parent {
  readonly name: string;
  readonly place: Place;
  readonly bodies: Bodies;
}

/** The name of a template that has none, in the chain of an error. */
export const UNNAMED = '(string)';

export function renderFile(template: Linkable, context: Context, frame: Frame): Soon {
  const { root, blocks } = template.bodiesFor(context.job);
  if (blocks.length > 0) for (const [name, block] of blocks) context.addBlock(name, block);
  frame.topLevel = true;
  return root(context, frame);
}

function placed(place: Place, render: () => Soon): Soon {
  try {
    const output = render();
    if (!(output instanceof Paused)) return output;
    return new Paused(output.ready, () => placed(place, output.resume));
  } catch (thrown) {
    throw asTemplateError(thrown, place);
  }
}

/** Includes, parents and imports. */
export class Links {
  constructor(
    private readonly nunjucks: NunjucksModule,
    readonly compileText: (text: string, file?: string) => Linkable,
  ) {}

  include(place: Place, context: Context, frame: Frame, value: unknown, mayLack: boolean): Soon {
    const { run } = context.job;
    const name = typeof value === 'string' ? value : this.nameOf(value);
    const template = this.find(context.job, name, value, place.source, 'partial', mayLack);
    if (!template) return '';
    const output = run.within(name, renderFile, template, context.fork(), frame.push(true));
    return keptWithin(run, name, output);
  }

  extend(place: Place, context: Context, value: unknown): Parent {
    const { job } = context;
    const name = this.nameOf(value);
    const bodies = (this.find(job, name, value, place.source, 'layout') as Linkable).bodiesFor(job);
    for (const [blockName, block] of bodies.blocks) context.addBlock(blockName, block);
    return { name, place, bodies };
  }

  /** Renders the parent, once the child has come to its end. */
  inherit({ name, place, bodies }: Parent, context: Context, frame: Frame): Soon {
    const { run } = context.job;
    return placed(place, () =>
      keptWithin(run, name, run.within(name, bodies.root, context, frame)),
    );
  }

  importFrom(
    place: Place,
    context: Context,
    frame: Frame,
    value: unknown,
    hasContext: boolean,
  ): Soon<Params> {
    const { job } = context;
    const name = this.nameOf(value);
    const template = this.find(job, name, value, place.source, 'partial') as Linkable;
    const own = hasContext ? context.fork() : new Context(job, {});
    const ownFrame = hasContext ? frame.push() : new Frame();
    const output = job.run.within(name, renderFile, template, own, ownFrame);
    return andThen(keptWithin(job.run, name, output), () => own.getExported());
  }

  /** `value` is a name, or one of Nunjucks' own `Template` objects. */
  nameOf(value: unknown): string {
    if (value instanceof this.nunjucks.Template) return value.path ?? UNNAMED;
    return templateName(plain(value, 'The name of a template'));
  }

  find(
    { run }: Job,
    name: string,
    value: unknown,
    from: Source,
    role: IncludeRole,
    mayLack = false,
  ): Linkable | undefined {
    if (typeof value === 'object' && value instanceof this.nunjucks.Template) {
      if (value.tmplStr === undefined) throw new Error('A precompiled Template cannot be included');
      return this.compileText(value.tmplStr, value.path);
    }
    if (mayLack) return run.includeIfExists<Linkable>(name, from, role)?.compiled;
    return run.include<Linkable>(name, from, role).compiled;
  }
}
