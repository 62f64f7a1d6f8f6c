import { RenderError } from '../errors.js';
import type { SignalSource } from '../types.js';

type Listener = (reason: unknown) => void;

export function signalFrom(source: SignalSource | undefined): AbortSignal | undefined {
  return typeof source === 'function' ? source() : source;
}

export function abortError(reason: unknown): RenderError {
  return new RenderError('The render was aborted', { cause: reason });
}

/** One listener serves all renders, as Node warns of a signal that has more than ten. */
const listenersBySignal = new WeakMap<AbortSignal, Set<Listener>>();

function listenersOf(signal: AbortSignal): Set<Listener> {
  const known = listenersBySignal.get(signal);
  if (known) return known;
  const listeners = new Set<Listener>();
  listenersBySignal.set(signal, listeners);
  const tell = (): void => {
    for (const listener of listeners) listener(signal.reason);
  };
  signal.addEventListener('abort', tell, { once: true });
  return listeners;
}

/**
 * The time in which an async render wants its components. Each gets a signal of its own, which is
 * aborted if the render fails or is given up, and which nothing holds once the render has ended.
 * It does no work until the render has to wait, or a signal is asked for.
 */
export class Lifetime {
  private listeners: Set<Listener> | undefined;
  private stopListening: (() => void) | undefined;
  private interrupt: Listener | undefined;
  private failure: { reason: unknown } | undefined;
  private isGivenUp = false;
  private isOver = false;

  constructor(
    private readonly given: SignalSource | undefined,
    private readonly outer: Lifetime | undefined,
  ) {}

  newSignal(): AbortSignal {
    const controller = new AbortController();
    this.onAbort((reason) => controller.abort(reason));
    return controller.signal;
  }

  /** Settles as `work` does, or fails at once if the given signal is aborted. One at a time. */
  race<Value>(work: Promise<Value>): Promise<Value> {
    if (!this.given) return work;
    this.listen();
    return new Promise((resolve, reject) => {
      this.interrupt = (reason): void => reject(abortError(reason));
      if (this.isGivenUp) this.interrupt(this.failure?.reason);
      work.then(resolve, reject);
    });
  }

  /** Ends when the whole render does. */
  async until<Value>(whole: Promise<Value>): Promise<Value> {
    try {
      return await this.race(whole);
    } catch (thrown) {
      this.abort(thrown);
      throw thrown;
    } finally {
      this.end();
    }
  }

  abort(reason: unknown): void {
    if (this.isOver) return;
    const { listeners = [] } = this;
    this.failure = { reason };
    this.end();
    for (const listener of listeners) listener(reason);
  }

  end(): void {
    this.isOver = true;
    this.stopListening?.();
    this.listeners = undefined;
  }

  private onAbort(listener: Listener): void {
    this.listen();
    if (this.failure) listener(this.failure.reason);
    else this.listeners?.add(listener);
  }

  private listen(): void {
    if (this.listeners || this.isOver) return;
    this.listeners = new Set();
    // The render around this one reports its own abort, so that only reaches the components.
    const follow: Listener = (reason) => this.abort(reason);
    const giveUp: Listener = (reason) => {
      this.isGivenUp = true;
      this.abort(reason);
      this.interrupt?.(reason);
    };
    const signal = signalFrom(this.given);
    const others = signal && listenersOf(signal).add(giveUp);
    this.stopListening = (): void => {
      others?.delete(giveUp);
      this.outer?.listeners?.delete(follow);
    };
    if (signal?.aborted) giveUp(signal.reason);
    else this.outer?.onAbort(follow);
  }
}
