import { asTemplateError } from '../failures.js';
import { renderInside } from './output.js';
import { renderToPromise, renderToStream } from './output-async.js';
import { associatedQuery, type LoadedPage, type Page } from './page.js';
import { assignParams, type Params, setParam } from './params.js';
import type { ParamsInput } from '../types.js';

/** For the core alone: the page behind a template. */
export let pageOf: (template: Template) => Page;

/** A loaded template with its params. `Shape` is the input type of its schema, if it has one. */
export class Template<Shape extends object = Params> {
  readonly #page: Page;
  readonly #params: Params;

  static {
    pageOf = (template) => template.#page;
  }

  /** Templates come from `load`. */
  constructor({ page, params }: LoadedPage) {
    this.#page = page;
    this.#params = params;
  }

  /** The absolute path of its file, its name in `sources`, or nothing for a string. */
  get filename(): string | undefined {
    return this.#page.entry.source.file;
  }

  get source(): string {
    return this.#page.entry.source.text;
  }

  get type(): string {
    return this.#page.entry.engine.driver.type;
  }

  /** The engine's own object. */
  get object(): unknown {
    const { compiled } = this.#page.entry;
    return compiled.object ?? compiled;
  }

  /** Lists the names of the params. */
  param(): string[];
  param<Name extends keyof Shape & string>(name: Name): Shape[Name] | undefined;
  param<Name extends keyof Shape & string>(
    name: Name,
    value: Shape[Name] | PromiseLike<Shape[Name]>,
  ): this;
  param(values: ParamsInput<Shape>): this;
  param(...args: unknown[]): unknown {
    const [first] = args;
    if (args.length === 0) return Object.keys(this.#params);
    if (typeof first !== 'string') return this.#set(first);
    if (args.length === 1) return this.#get(first);
    // As in Perl, names and values may follow in turn.
    for (let index = 0; index < args.length; index += 2) {
      const given = args[index + 1];
      if (given instanceof Promise) given.catch(() => {});
      setParam(this.#params, String(args[index]), given);
    }
    return this;
  }

  /** The live object that holds the params. */
  getParamHash(): Partial<Shape> {
    return this.#params as Partial<Shape>;
  }

  clearParams(): this {
    for (const name of Object.keys(this.#params)) delete this.#params[name];
    return this;
  }

  output(params?: ParamsInput<Shape>): string {
    return renderInside(this.#set(params), this.#page.caller);
  }

  /** Waits for params that are promises, and for async components, which run concurrently. */
  async outputAsync(params?: ParamsInput<Shape>): Promise<string> {
    return renderToPromise(this.#set(params));
  }

  /** The page as UTF-8, each part as soon as all before it is ready. */
  stream(params?: ParamsInput<Shape>): ReadableStream<Uint8Array> {
    return renderToStream(this.#set(params));
  }

  #get(name: string): unknown {
    const holder = Object.hasOwn(this.#params, name) ? this.#params : associatedQuery(this.#page);
    return holder && Object.hasOwn(holder, name) ? holder[name] : undefined;
  }

  #set(values: unknown): Template {
    try {
      if (values !== undefined && values !== null) assignParams(this.#params, values);
    } catch (thrown) {
      throw asTemplateError(thrown);
    }
    return this as unknown as Template;
  }
}
