import { ConfigError } from '../core/errors.js';
import { assignParams, excuseRejections } from '../core/render/params.js';
import type { Template } from '../core/template.js';
import type { Templates } from '../core/templates.js';
import type { LoadOptions } from '../core/types.js';
import { applyLayoutParam } from './layout-param.js';
import { type AdapterOptions, checkOptions } from './options.js';
import { started } from './web-stream.js';

/** A template's name, or load options. With `stream`, the page is sent as its parts get ready. */
export type View = string | (LoadOptions & { stream?: boolean });

/** What a framework knows of a render. The signal is made only if the render has to wait. */
export interface RequestData {
  app: unknown;
  locals: object | undefined;
  signal: (() => AbortSignal) | undefined;
  /** Awaited if a stream fails after its first chunk, before its reader learns of that. */
  onLateFailure?: ((error: Error) => Promise<void>) | undefined;
}

export const HTML_TYPE = 'text/html; charset=utf-8';

/** For the logs of a request whose client has left, as nginx has it. */
export const STATUS_CLIENT_LEFT = 499;

export function isStreamed(view: View): boolean {
  return typeof view === 'object' && Boolean(view?.stream);
}

function loadOptions(view: View, { app, locals, signal }: RequestData): LoadOptions {
  if (typeof view === 'string') return { file: view, app, locals, signal };
  if (typeof view !== 'object' || view === null) {
    throw new ConfigError('', 'Expected the name of a template, or load options');
  }
  const { stream, ...given } = view;
  const options = { app, signal, ...given, locals: given.locals ?? locals };
  if (locals && given.locals) options.locals = assignParams(assignParams({}, locals), given.locals);
  return options;
}

/** What all adapters do between a framework's method and the templates. */
export class Renderer {
  readonly #templates: Templates;
  readonly #layoutParam: string | undefined;

  constructor(templates: Templates, options: AdapterOptions) {
    if (typeof templates?.load !== 'function') {
      throw new ConfigError('', 'An adapter needs the result of createTemplates()');
    }
    checkOptions(options);
    this.#templates = templates;
    this.#layoutParam = options.layoutParam;
  }

  /** Throws at once if the template is missing or does not compile. It does not set the params. */
  load(view: View, params: object | undefined, request: RequestData): Template {
    try {
      const options = loadOptions(view, request);
      if (this.#layoutParam !== undefined) applyLayoutParam(options, params, this.#layoutParam);
      return this.#templates.load(options);
    } catch (thrown) {
      for (const given of [params, request.locals, (view as LoadOptions)?.locals]) {
        excuseRejections(given);
      }
      throw thrown;
    }
  }

  text(view: View, params: object | undefined, request: RequestData): Promise<string> {
    try {
      return this.load(view, params, request).outputAsync(params);
    } catch (thrown) {
      return Promise.reject(thrown);
    }
  }

  /** The body of a response: the whole page or, if the view asks for that, a stream of it. */
  body(
    view: View,
    params: object | undefined,
    request: RequestData,
  ): Promise<string | ReadableStream<Uint8Array>> {
    return isStreamed(view)
      ? this.#stream(view, params, request)
      : this.text(view, params, request);
  }

  async #stream(
    view: View,
    params: object | undefined,
    request: RequestData,
  ): Promise<ReadableStream<Uint8Array>> {
    return started(this.load(view, params, request).stream(params), request.onLateFailure);
  }
}
