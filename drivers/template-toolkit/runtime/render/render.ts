import { readProperty } from '../../../../src/compiler/runtime/properties.js';
import {
  limitError,
  type Params,
  type RenderContext,
  SafeHtml,
  type TemplateError,
} from '../../../../src/core/driver-kit.js';
import type { OwnFunction } from '../values/dot.js';
import { handlerFor } from '../values/exception.js';
import { unescaped } from '../values/markup.js';
import { isHash, textOf } from '../values/values.js';
import { itemsToLoop, LoopIterator } from '../vmethods/iterator.js';
import { type AppContext, createAppContext } from './app-context.js';
import { settled, testable } from './async-embeds.js';
import { RenderData } from './data.js';
import { exceptionOf, ROUNDS_PER_ERROR } from './failures.js';
import { Filters } from './filters.js';
import type { Body, Setup } from './setup.js';
import { Stash } from './stash.js';
import { Templates } from './templates.js';

/** One render of a page with all that it includes. Compiled code knows it as `state`. */
export class Render {
  stash = new Stash();
  readonly data: RenderData;
  readonly templates: Templates = new Templates(this);
  readonly filters: Filters = new Filters(this);
  private global: Params | undefined = undefined;

  constructor(
    readonly setup: Setup,
    readonly params: Params,
    readonly context: RenderContext,
  ) {
    this.data = new RenderData(setup, params);
  }

  get appContext(): AppContext {
    return createAppContext(this);
  }

  /** What a variable holds. A function is not called. */
  stored(name: string): unknown {
    const value = this.stash.get(name);
    return value === undefined ? this.given(name) : value;
  }

  /** What a name means if the template has not set it. */
  private given(name: string): unknown {
    if (Object.hasOwn(this.params, name)) return this.params[name];
    const preset = this.setup.variables.get(name);
    if (preset !== undefined) return preset;
    if (name === 'import') return (hash: unknown) => this.import(hash);
    // The params may be a Proxy, which need not list its names.
    if (name !== 'global') return readProperty(this.params, name);
    this.global ??= this.data.own({});
    return this.global;
  }

  get(name: string, args?: readonly unknown[]): unknown {
    const value = this.stored(name);
    if (typeof value === 'function') return this.data.evaluate(value, this.params, args);
    // `slot` and `useLayout` are no variables, and take the template's values as they are.
    return value === undefined && args ? this.setup.helpers[name]?.(...args) : value;
  }

  set(name: string, value: unknown): void {
    const text = value instanceof SafeHtml ? value.html : value;
    const { limits } = this.setup;
    if (typeof text === 'string' && text.length > limits.outputSize) {
      throw limitError('outputSize', limits);
    }
    if (!this.data.hides(name)) this.stash.set(name, value);
  }

  /** Makes a variable of each entry of a hash. */
  import(given: unknown): string {
    const hash = this.data.current(given);
    if (isHash(hash)) for (const name of Object.keys(hash)) this.stash.set(name, hash[name]);
    return '';
  }

  /** Sets the named arguments of a template or a macro. One called `import` is a hash of more. */
  receive(args: unknown): void {
    if (!isHash(args)) return;
    for (const name of Object.keys(args)) {
      if (name !== 'import' || !isHash(args.import)) this.stash.set(name, args[name]);
    }
    if (Object.hasOwn(args, 'import')) this.import(args.import);
  }

  /** Runs with its own copy of the variables. */
  localised<Result>(run: () => Result): Result {
    const outer = this.localise();
    try {
      return run();
    } finally {
      this.stash = outer;
    }
  }

  /** Gives the stash to go back to. */
  localise(): Stash {
    const outer = this.stash;
    this.stash = new Stash(outer);
    return outer;
  }

  run(body: Body): string {
    return body(this.params, this.context, this);
  }

  /** Output as a value, which is not to be escaped again. */
  captured(output: string): string | SafeHtml {
    return this.setup.escapes ? new SafeHtml(output) : output;
  }

  /** A value as a name or a key. */
  text(value: unknown): string {
    settled(value, 'A name');
    return textOf(this.setup.escapes ? unescaped(value) : value);
  }

  iterate(value: unknown): LoopIterator {
    const iterator =
      value instanceof LoopIterator
        ? value
        : new LoopIterator(itemsToLoop(this.data.current(testable(value, 'FOREACH'))), this.data);
    this.data.countRounds(iterator._size);
    return iterator;
  }

  defineMacro(name: string, parameters: readonly string[], body: Body): void {
    const macro: OwnFunction = (...args) =>
      this.localised(() => {
        for (const [index, parameter] of parameters.entries())
          this.stash.set(parameter, args[index]);
        this.receive(args[parameters.length]);
        return this.captured(this.context.within(name, () => this.run(body)));
      });
    macro.isOwn = true;
    this.set(name, macro);
  }

  /** Shows an error to the template, and gives the one of `types` that catches it. */
  catch(error: TemplateError, types: readonly unknown[]): string | undefined {
    this.data.countRounds(ROUNDS_PER_ERROR);
    const exception = exceptionOf(error);
    this.set('error', exception);
    this.set('e', exception);
    return handlerFor(exception, types);
  }
}
