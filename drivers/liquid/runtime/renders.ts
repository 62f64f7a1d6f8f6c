import type { RenderContext } from '../../../src/core/driver-kit.js';

/** Emptied when the render ends, as a timer or a socket of a plugin may keep it for long. */
interface Trace {
  host: RenderContext | undefined;
}

interface Storage {
  run<Result>(trace: Trace, call: () => Result): Result;
  getStore(): Trace | undefined;
  disable(): void;
}

export interface AsyncHooks {
  AsyncLocalStorage: new () => Storage;
}

/** Knows which render a plugin is part of, when it calls the Liquid instance without a context. */
export class Renders {
  private running: RenderContext | undefined;
  private readonly storage: Storage | undefined;
  private unfinished = 0;

  /** Without `hooks`, a plugin cannot be followed past an `await` of its own. */
  constructor(hooks: AsyncHooks | undefined) {
    this.storage = hooks && new hooks.AsyncLocalStorage();
  }

  get current(): RenderContext | undefined {
    return this.running ?? this.storage?.getStore()?.host;
  }

  during<Result>(host: RenderContext | undefined, call: () => Result): Result {
    const before = this.running;
    this.running = host;
    try {
      return call();
    } finally {
      this.running = before;
    }
  }

  /** As `during`, for code that the core has not called: after a wait, or from a plugin. */
  resume<Result>(host: RenderContext | undefined, call: () => Result): Result {
    return this.during(host, host ? host.bind(call) : call);
  }

  /** As `during`, for a whole render that may wait. */
  follow<Result>(host: RenderContext, call: () => Result): Result {
    const { storage } = this;
    if (!storage) return this.during(host, call);
    const trace: Trace = { host };
    const end = (): void => {
      trace.host = undefined;
      // While it is enabled, every promise of the process is slower.
      if (--this.unfinished === 0) storage.disable();
    };
    let result: Result | undefined;
    this.unfinished++;
    try {
      result = storage.run(trace, () => this.during(host, call));
      return result;
    } finally {
      if (result instanceof Promise) result.then(end, end);
      else end();
    }
  }
}
