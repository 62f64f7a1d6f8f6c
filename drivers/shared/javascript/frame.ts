import {
  asTemplateError,
  excuse,
  isPromise,
  type Place,
  printLater,
  type RenderContext,
  RenderError,
  refusePromise,
  type SafeHtml,
  type TemplateError,
} from '../../../src/core/driver-kit.js';
import { type Print, printRaw } from '../print.js';
import type { Linked } from './compile.js';
import { inOwnWords } from './edits.js';
import { refusePromisesIn } from './guards.js';
import type { Scope } from './scope.js';
import { Variables } from './variables.js';

export const USE_ASYNC = 'Use outputAsync(), fillAsync() or stream()';

function start(frame: Frame): unknown {
  return frame.run();
}

/** One run of one template: a page, an include or a layout. Its generated code calls this. */
export abstract class Frame extends Variables {
  /** The index of the place that is running. */
  at = -1;
  /** The size of the output at which to look at it again. */
  nextCheck: number;
  protected readonly page: this;
  /** Of the page: code that is still to run, and may print promises or embeds when it does. */
  private running: PromiseLike<unknown>[] | undefined = undefined;

  constructor(linked: Linked, scope: Scope, context: RenderContext, page: Frame | undefined) {
    super(linked, scope, context);
    this.nextCheck = linked.language.guard.first;
    this.page = (page ?? this) as this;
  }

  /** Calls `linked.main`. */
  protected abstract callMain(): unknown;

  protected get mayBeLate(): boolean {
    // An include that waits may call a function of this template.
    return this.linked.resumes || this.page.running !== undefined;
  }

  get place(): Place {
    const { places, source } = this.linked;
    return places[this.at] ?? { source };
  }

  /** Gives what the template returns, which is a promise if it has to wait. */
  run(): unknown {
    const { awaitsAt } = this.linked;
    if (awaitsAt) return this.runAwaiting(awaitsAt);
    try {
      return this.callMain();
    } catch (thrown) {
      throw this.locate(thrown);
    }
  }

  /** The text of a page, once all that it has started has run. */
  finished(result: unknown): string | Promise<string> {
    if (typeof result === 'string' && !this.page.running) return result;
    if (!this.context.isAsync) return printRaw(result);
    return (async () => {
      const text = await result;
      const { page } = this;
      while (page.running?.length) await Promise.allSettled(page.running.splice(0));
      return printRaw(text);
    })();
  }

  locate(thrown: unknown): TemplateError {
    if (thrown instanceof TypeError) {
      Reflect.set(thrown, 'message', inOwnWords(thrown.message, this.linked.meanings));
    }
    return asTemplateError(thrown, this.place);
  }

  back<Value>(at: number, value: Value): Value {
    this.at = at;
    return value;
  }

  checkSize(output: string): void {
    this.nextCheck = this.linked.language.guard.check(output);
  }

  print(printer: Print, value: unknown): string {
    const isSimple = typeof value !== 'object' && typeof value !== 'function';
    return isSimple ? printer(value) : this.printObject(printer, value);
  }

  raw(value: unknown): string {
    return typeof value === 'string' ? value : this.print(printRaw, value);
  }

  embed(name: unknown, ...args: unknown[]): SafeHtml {
    refusePromise(name, 'The name of an embed');
    const { context } = this;
    return this.bound(context.embed).call(context, name, args, this.place);
  }

  /** Runs another template, which goes on in the context that `run` is given. */
  protected enterAsync(name: string, run: (context: RenderContext) => unknown): Promise<unknown> {
    const { place } = this;
    const result = this.context
      .withinAsync(name, run)
      .catch((thrown) => Promise.reject(asTemplateError(thrown, place)));
    this.waitFor(excuse(result));
    return result;
  }

  /** The same for one that does not wait. */
  protected enter(name: string, frame: Frame): unknown {
    const { context } = this;
    if (!this.mayBeLate) return context.within(name, start, frame);
    return context.bind(() => context.within(name, start, frame))();
  }

  protected mustWaitFor(linked: Linked): boolean {
    return linked.awaitsAt !== undefined && this.context.isAsync;
  }

  private runAwaiting(place: Place): Promise<unknown> {
    if (!this.context.isAsync) {
      throw new RenderError(`A synchronous call cannot wait for "await". ${USE_ASYNC}`, { place });
    }
    const result = this.callMain() as Promise<unknown>;
    return result.catch((thrown) => Promise.reject(this.locate(thrown)));
  }

  private waitFor(promise: PromiseLike<unknown>): void {
    this.page.running ??= [];
    this.page.running.push(promise);
  }

  private printObject(printer: Print, value: unknown): string {
    if (!isPromise(value)) {
      refusePromisesIn(value, 'A list that is printed');
      return printer(this.linked.restoreSource(value));
    }
    // A thenable may do its work again for each `then`.
    const promise = Promise.resolve(value);
    const print = (result: unknown): string => this.print(printer, result);
    const marker = this.bound(printLater)(promise, print, this.place);
    if (this.linked.resumes) this.waitFor(promise);
    return marker;
  }
}
