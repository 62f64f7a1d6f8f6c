import {
  assertSettled,
  asTemplateError,
  excuse,
  type HelperFunction,
  isBuiltInHelper,
  isPromise,
  type Place,
  RenderError,
} from '../../../src/core/driver-kit.js';
import type { Callable, Callback, Environment } from '../engine.js';
import { type Calls, readyArguments } from './calls.js';
import type { Context } from './context.js';
import { type Markup, plain } from './markup.js';
import type { Renders } from './renders.js';
import { type Apply, type FilterTag, stockFilter } from './stock-filters.js';
import { atOnce, calledBack, Paused, type Soon } from './waiting.js';

export interface ExtensionTag {
  readonly name: string;
  readonly method: string;
  readonly isAsync: boolean;
}

type Content = () => Soon;

export interface PluginSetup {
  readonly env: Environment;
  readonly markup: Markup;
  readonly calls: Calls;
  readonly renders: Renders;
  readonly helpers: Readonly<Record<string, HelperFunction>>;
  /** The filters that the environment came with. */
  readonly stockFilters: Readonly<Record<string, Callable>>;
}

/** The result of a filter or an extension that takes a callback. */
function awaited(
  user: string,
  place: Place,
  { job }: Context,
  start: (done: Callback) => unknown,
): Soon<unknown> {
  const result = calledBack((callback) => {
    const done: Callback = (error, value) =>
      callback(error && asTemplateError(error, place), excuse(value));
    const returned = start(done);
    // An `async` function that throws never calls back.
    if (isPromise(returned)) returned.then(undefined, (error) => done(error || 'It was rejected'));
  });
  if (job.canWait || !(result instanceof Paused)) return result;
  const advice = 'Use outputAsync(), fillAsync() or stream()';
  throw new RenderError(`${user} is async, which a synchronous call cannot wait for. ${advice}`);
}

/** Runs the filters, tests and extensions of the environment, which may be added at any time. */
export class Plugins {
  constructor(private readonly setup: PluginSetup) {}

  filter(place: Place, tag: FilterTag): Apply {
    const { filters } = this.setup.env;
    const { name } = tag;
    let known: Callable | undefined;
    let apply: Apply | undefined;
    return (context, args) => {
      try {
        if (apply === undefined || filters[name] !== known) {
          apply = this.filterNow(place, tag);
          known = filters[name];
        }
        return apply(context, args);
      } catch (thrown) {
        throw asTemplateError(thrown, place);
      }
    };
  }

  test(context: Context, name: string, args: unknown[]): unknown {
    const { env, markup } = this.setup;
    const user = `The test "${name}"`;
    const isOfHtml = name === 'escaped';
    const ready = readyArguments(args, user, (value) =>
      isOfHtml ? markup.forEngine(value) : value,
    );
    const values = isOfHtml ? ready : ready.map((value) => plain(value, user));
    return plain(env.getTest(name).apply(context, values), 'A condition');
  }

  extension(
    place: Place,
    context: Context,
    { name, method, isAsync }: ExtensionTag,
    args: unknown[],
    contents: (Content | null)[],
  ): Soon<unknown> {
    const user = `The extension "${name}"`;
    const extension = this.setup.env.getExtension(name);
    const run = extension?.[method];
    if (typeof run !== 'function') throw new RenderError(`${user} has no method "${method}"`);
    const values = this.forEngine(args, user);
    if (!isAsync) {
      const bodies = contents.map((content) => content && this.bodyNow(content, user));
      return excuse(run.call(extension, context, ...values, ...bodies));
    }
    return awaited(user, place, context, (done) => {
      const bodies = contents.map((one) => one && this.bodyLater(one, user, context, done));
      return run.call(extension, context, ...values, ...bodies, done);
    });
  }

  private bodyNow(content: Content, user: string): (done?: Callback) => string {
    return (done) => {
      const text = atOnce(content(), `The body of ${user.replace('The', 'the')}`);
      done?.(null, text);
      return text;
    };
  }

  /** It may be called from a timer, where a throw would end the process. So it fails the tag. */
  private bodyLater(
    content: Content,
    user: string,
    { job }: Context,
    fail: Callback,
  ): (done?: Callback) => string {
    const { renders } = this.setup;
    return (done) => {
      try {
        if (!done) return renders.resume(job, this.bodyNow(content, user));
        const text = renders.resume(job, content);
        if (text instanceof Paused) {
          renders
            .finish(job, text)
            .then((whole) => done(null, whole), done)
            .catch(fail);
          return '';
        }
        done(null, text);
        return text;
      } catch (thrown) {
        fail(thrown);
        return '';
      }
    };
  }

  private forEngine(args: unknown[], user: string): unknown[] {
    for (const value of args) assertSettled(value, user);
    return readyArguments(args, user, (value) => this.setup.markup.forEngine(value));
  }

  private filterNow(place: Place, tag: FilterTag): Apply {
    const { env, markup, calls, helpers, stockFilters } = this.setup;
    const { name, isBlock } = tag;
    const helper = helpers[name];
    if (helper && isBuiltInHelper(helper) && !env.filters[name]) {
      return (context, [value, ...rest]) =>
        calls.builtIn(helper, context, isBlock ? [...rest, value] : [value, ...rest]);
    }
    const filter = env.getFilter(name);
    if (filter === helper) return (context, args) => calls.helper(filter, name, context, args);
    if (filter === stockFilters[name]) return stockFilter(filter, tag, markup);
    const user = `The filter "${name}"`;
    if (!env.asyncFilters.includes(name)) {
      return (context, args) => excuse(filter.apply(context, this.forEngine(args, user)));
    }
    return (context, args) =>
      awaited(user, place, context, (done) =>
        filter.call(context, ...this.forEngine(args, user), done),
      );
  }
}
