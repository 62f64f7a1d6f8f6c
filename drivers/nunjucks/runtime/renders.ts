import { asTemplateError, RenderError, type Source } from '../../../src/core/driver-kit.js';
import type { Job, Run } from './context.js';
import { finished, type Soon } from './waiting.js';

const ADVICE = 'After waiting, use this.env in a filter, or context.env in an extension';
/** How many renders may start to wait before those that were given up are forgotten. */
const SWEEP_EVERY = 1024;

/** For `env.render` from a timer. It finds what all waiting renders find, and acts for none of them. */
function commonRun([first, ...others]: [Run, ...Run[]]): Run {
  const agreed = (name: string, from: Source, role?: 'partial' | 'layout'): Run => {
    const fileOf = (run: Run): unknown => run.includeIfExists(name, from, role)?.source.file;
    const file = fileOf(first);
    if (others.every((run) => fileOf(run) === file)) return first;
    throw new RenderError(`The renders that are waiting differ in what "${name}" is. ${ADVICE}`);
  };
  return {
    include: (name, from, role) => agreed(name, from, role).include(name, from, role),
    includeIfExists: (name, from, role) =>
      agreed(name, from, role).includeIfExists(name, from, role),
    read: (name, from) => agreed(name, from).read(name, from),
    within(name: string, render: (...args: unknown[]) => unknown, ...args: unknown[]): unknown {
      try {
        return render(...args);
      } catch (thrown) {
        throw asTemplateError(thrown).addStep('include', name);
      }
    },
    bind: (call) => call,
    embed(): never {
      throw new RenderError(`This embed belongs to no render. ${ADVICE}`);
    },
  };
}

/** Knows the renders that are under way, for the one environment that they all share. */
export class Renders {
  /** The one whose code is running at this moment. */
  running: Job | undefined;
  /** Held weakly, as an async filter may never call back. */
  private readonly waiting = new Set<WeakRef<Job>>();
  private waits = 0;

  /** Runs a stretch of a render, from outside it. */
  resume<Result>(job: Job, step: () => Result): Result {
    const before = this.running;
    this.running = job;
    try {
      return job.run.bind(step)();
    } finally {
      this.running = before;
    }
  }

  finish(job: Job, output: Soon): Promise<string> {
    return finished(output, (step) => this.resume(job, step));
  }

  /** As `finish` for a whole page, which counts as waiting until then. */
  async finishPage(job: Job, output: Soon): Promise<string> {
    if (++this.waits % SWEEP_EVERY === 0) this.waitingRuns();
    const reference = typeof WeakRef === 'function' ? new WeakRef(job) : undefined;
    if (reference) this.waiting.add(reference);
    try {
      return await this.finish(job, output);
    } finally {
      if (reference) this.waiting.delete(reference);
    }
  }

  /** What stands for a render where none is running, if any is waiting. */
  runOfWaiting(): Run | undefined {
    const [first, ...others] = this.waitingRuns();
    return first && commonRun([first, ...others]);
  }

  private waitingRuns(): Run[] {
    const runs: Run[] = [];
    for (const reference of this.waiting) {
      const job = reference.deref();
      if (job) runs.push(job.run);
      else this.waiting.delete(reference);
    }
    return runs;
  }
}
