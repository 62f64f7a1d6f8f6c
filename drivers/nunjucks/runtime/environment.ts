import { type Params, RenderError, type Source } from '../../../src/core/driver-kit.js';
import type { Callback, Environment, Loader } from '../engine.js';
import { Context, type Job, type Run } from './context.js';
import { Frame } from './frame.js';
import { type Linkable, type Links, renderFile, UNNAMED } from './links.js';
import type { Renders } from './renders.js';
import { atOnce, keptWithin, type Soon } from './waiting.js';

// Lets filters and extensions reach our templates through the environment.

/** Names that are given to the environment are relative to no file. */
const NOWHERE: Source = { file: undefined, text: '' };
const OWN_JOB = Symbol('job');

type View = Environment & { [OWN_JOB]?: Job };

function noRender(): never {
  const reason = 'The environment finds templates only during a render';
  throw new RenderError(`${reason}. Elsewhere, use fill() or load()`);
}

/** The environment as a render that may wait sees it: one that still knows that render afterwards. */
export function viewOf(env: Environment, job: Job): Environment {
  return Object.create(env, { [OWN_JOB]: { value: job } });
}

/** For `getTemplate`, and for the tags in a `Template` that Nunjucks itself has compiled. */
export function loaderOver(renders: Renders): Loader {
  const run = (): Run => renders.running?.run ?? renders.runOfWaiting() ?? noRender();
  return {
    getSource(name): ReturnType<Loader['getSource']> {
      const { text, file } = run().read(name, NOWHERE);
      return { src: text, path: file ?? name, noCache: true };
    },
    isRelative: (name) => /^\.\.?\//.test(name),
    resolve: (file, name) => run().read(name, { file, text: '' }).file ?? name,
  };
}

/** Makes `render` and `renderString` a part of the render that calls them, as an include is. */
export function renderThrough(env: Environment, renders: Renders, links: Links): void {
  function jobOf(view: View): Job | undefined {
    const job = view[OWN_JOB] ?? renders.running;
    const run = job ? undefined : renders.runOfWaiting();
    return run ? { run, canWait: true, env, htmlItems: undefined } : job;
  }

  function render(job: Job, name: string, find: () => Linkable, rest: unknown[]): unknown {
    const done = rest.find((value) => typeof value === 'function') as Callback | undefined;
    const params = ((rest[0] !== done && rest[0]) || {}) as Params;
    const { run } = job;
    const start = (): Soon => {
      const context = new Context(job, params);
      return keptWithin(run, name, run.within(name, renderFile, find(), context, new Frame()));
    };
    if (!done) return atOnce(renders.resume(job, start), `The template "${name}"`);
    const whole = async (): Promise<string> => renders.finish(job, renders.resume(job, start));
    whole().then((text) => done(null, text), done);
    return null;
  }

  const { renderString } = env;
  env.render = function (value, ...rest): unknown {
    const job = jobOf(this) ?? noRender();
    const name = links.nameOf(value);
    const find = (): Linkable => links.find(job, name, value, NOWHERE, 'partial') as Linkable;
    return render(job, name, find, rest);
  };
  env.renderString = function (text, ...rest): unknown {
    const job = jobOf(this);
    if (!job) return renderString.call(this, text, ...rest);
    const path = (rest[1] as { path?: string } | undefined)?.path;
    return render(job, path ?? UNNAMED, () => links.compileText(String(text), path), rest);
  };
}
