import { isPlainObject } from '../../../config/values.js';
import { asTemplateError } from '../failures.js';
import type { Host } from '../host.js';
import type { Params, ParamsInput, Template } from '../template.js';
import { renderNow } from './output.js';
import { renderToPromise, renderToStream } from './output-async.js';
import { associatedQuery, type Page } from './page.js';
import { assignParams, assignProxy, excuse, excuseRejections, setParam } from './params.js';
import type { Scope } from './scope.js';

function paramOf(page: Page, params: Params, name: string): unknown {
  const holder = Object.hasOwn(params, name) ? params : associatedQuery(page);
  return holder && Object.hasOwn(holder, name) ? holder[name] : undefined;
}

/** Copies params in, from whatever a user may give as such. */
export function addParams(params: Params, values: unknown, host: Host): Params {
  return host.isProxy(values)
    ? assignProxy(params, values as Params)
    : assignParams(params, values);
}

function withParams(template: Template, values: unknown, { settings }: Page): Template {
  try {
    if (values !== undefined && values !== null)
      addParams(template.getParamHash(), values, settings.host);
  } catch (thrown) {
    excuseRejections(values);
    throw asTemplateError(thrown);
  }
  return template;
}

function mayChangeParams({ settings, options, entry }: Page): boolean {
  if (settings.hasFunctions || settings.hooks.preProcess.length > 0) return true;
  return (
    options.helpers !== undefined || options.drivers !== undefined || entry.driver.changesParams
  );
}

/** What `load` gives. */
export class LoadedTemplate implements Template {
  readonly #page: Page;
  /** Its own params, once there are any. */
  #params: Params | undefined;
  /** The object that was given to `fill`, which is copied only if something asks for the params. */
  #lent: Params | undefined;

  constructor(page: Page, params: Params | undefined) {
    this.#page = page;
    this.#params = params;
  }

  /** Renders a template that is used only once. Where nothing can change them, no params are copied. */
  static fill(template: LoadedTemplate, params: object | undefined): string {
    const page = template.#page;
    // The first test tells V8 the object's shape, which makes the second one cheap.
    const isPlain = params?.constructor === Object && isPlainObject(params);
    if (!isPlain || template.#params || mayChangeParams(page)) return template.output(params);
    template.#lent = params;
    return renderNow(page, template, params);
  }

  /** Renders the template that a component has returned. */
  static renderIn(template: LoadedTemplate, scope: Scope): string {
    return renderNow(template.#page, template, template.getParamHash(), scope);
  }

  get filename(): string | undefined {
    return this.#page.entry.source.file;
  }

  get source(): string {
    return this.#page.entry.source.text;
  }

  get type(): string {
    return this.#page.entry.driver.type;
  }

  get object(): unknown {
    const { compiled } = this.#page.entry;
    return compiled.object ?? compiled;
  }

  param(): string[];
  param(name: string): unknown;
  param(name: string, value: unknown): this;
  param(values: ParamsInput<Params>): this;
  param(...args: unknown[]): unknown {
    const [first] = args;
    if (args.length === 0) return Object.getOwnPropertyNames(this.getParamHash());
    if (typeof first !== 'string') return withParams(this, first, this.#page);
    if (args.length === 1) return paramOf(this.#page, this.getParamHash(), first);
    // As in Perl, names and values may follow in turn.
    for (let index = 0; index < args.length; index += 2) {
      setParam(this.getParamHash(), String(args[index]), excuse(args[index + 1]));
    }
    return this;
  }

  getParamHash(): Params {
    this.#params ??= this.#lent ? assignParams({}, this.#lent) : {};
    return this.#params;
  }

  clearParams(): this {
    const params = this.getParamHash();
    for (const name of Object.getOwnPropertyNames(params)) delete params[name];
    Object.setPrototypeOf(params, Object.prototype);
    return this;
  }

  output(params?: object): string {
    return renderNow(
      this.#page,
      this,
      withParams(this, params, this.#page).getParamHash(),
      this.#page.loadedIn,
    );
  }

  outputAsync(params?: object): Promise<string> {
    try {
      return renderToPromise(this.#page, withParams(this, params, this.#page));
    } catch (thrown) {
      return Promise.reject(thrown);
    }
  }

  stream(params?: object): ReadableStream<Uint8Array> {
    return renderToStream(this.#page, withParams(this, params, this.#page));
  }
}

export function isTemplate(value: unknown): value is Template {
  return value instanceof LoadedTemplate;
}
