import { resolve } from 'node:path';
import type { Application, Response } from 'express';
import { ConfigError } from '../core/errors.js';
import { assignParams } from '../core/render/params.js';
import type { Template } from '../core/template.js';
import type { Templates } from '../core/templates.js';
import { nodeHost } from '../node/host.js';
import { isClientLeft, signalOf } from './connection.js';
import { type Callback, callBack, logThrown } from './express-callback.js';
import { isEngine } from './express-engine.js';
import { nodeStream } from './node-stream.js';
import { type AdapterOptions, tooOld } from './options.js';
import { HTML_TYPE, Renderer, type View } from './renderer.js';

type Arguments = [params?: object | Callback, callback?: Callback];

/** Express has these members, and its types leave them out. */
type App = Application & { response: Response; engines: Record<string, unknown> };

declare module 'express-serve-static-core' {
  interface Response {
    render(view: View, params?: object, callback?: (error: Error, html: string) => void): void;
  }
  interface Application {
    render(view: View, params: object, callback: (error: Error, html: string) => void): void;
  }
}

function checkApp(app: App): void {
  if (typeof app?.response?.render !== 'function') {
    const hint = 'In NestJS, that is app.getHttpAdapter().getInstance()';
    throw new ConfigError('', `anytemplate/express needs an Express app. ${hint}`);
  }
  if (typeof app.route !== 'function') throw tooOld('Express', '4.16');
}

/** Express keeps its own settings among the locals. */
function localsOf({ locals, settings }: Application, response?: Response): object | undefined {
  const hasSettings = locals.settings === settings;
  if (hasSettings && Object.keys(locals).length === 1) return response?.locals;
  const merged = assignParams({}, locals);
  if (hasSettings) delete merged.settings;
  return response ? assignParams(merged, response.locals) : merged;
}

function paramsAndCallback([first, second]: Arguments): [object | undefined, Callback | undefined] {
  return typeof first === 'function' ? [undefined, first as Callback] : [first, second];
}

/** Whether `engine` has been given to a mounted app, or to one between it and `app`. */
function hasOwnEngine(mounted: App, app: App): boolean {
  for (const extension in mounted.engines) {
    const engine = mounted.engines[extension];
    if (isEngine(engine) && engine !== app.engines[extension]) return true;
  }
  return false;
}

function warnOfViews(mounted: App, usualViews: string): void {
  const views: unknown = mounted.get('views');
  if (views === usualViews) return;
  nodeHost.warn(
    `A mounted app sets "views" to ${views}, but is given the templates of its parent. ` +
      'For its own, give it app.engine(extension, engine(config)) of anytemplate/express',
  );
}

function send(response: Response, body: string | ReadableStream<Uint8Array>): void {
  if (!response.get('Content-Type')) response.set('Content-Type', HTML_TYPE);
  if (typeof body === 'string') {
    response.send(body);
    return;
  }
  const { req } = response;
  const stream = nodeStream(body, response).on('error', (error) => req.next?.(error));
  if (req.method === 'HEAD') response.end();
  else stream.pipe(response);
}

function renderForApp(renderer: Renderer, app: Application, view: View, args: Arguments): void {
  const [params, callback] = paramsAndCallback(args);
  if (!callback) throw new TypeError('app.render needs a callback');
  const request = { app: undefined, locals: localsOf(app), signal: undefined };
  let template: Template;
  try {
    template = renderer.load(view, params, request);
  } catch (thrown) {
    // At once, as in Express, so that a callback that throws the error fails its route.
    callback(thrown as Error);
    return;
  }
  callBack(template.outputAsync(params), callback).catch(logThrown);
}

function renderForResponse(
  renderer: Renderer,
  response: Response,
  view: View,
  args: Arguments,
): void {
  const [params, callback] = paramsAndCallback(args);
  const { req } = response;
  const signal = (): AbortSignal => signalOf(response);
  const request = { app: req, locals: localsOf(req.app, response), signal };
  const done = callback
    ? callBack(renderer.text(view, params, request), callback)
    : renderer.body(view, params, request).then((body) => send(response, body));
  done.catch((error) => isClientLeft(error) || req.next?.(error));
}

/** Makes `res.render` and `app.render` use these templates, in mounted apps too. */
export default function anytemplate(
  application: Application,
  templates: Templates,
  options: AdapterOptions = {},
): void {
  const renderer = new Renderer(templates, options);
  const app = application as App;
  checkApp(app);
  const usualViews = resolve('views');
  const renderByExpress = app.response.render;

  app.render = function (this: Application, view: View, ...args: Arguments): void {
    renderForApp(renderer, this, view, args);
  } as Application['render'];

  app.response.render = function (this: Response, view: View, ...args: Arguments): void {
    const current = this.req.app as App;
    if (current !== app && hasOwnEngine(current, app)) {
      Reflect.apply(renderByExpress, this, [view, ...args]);
      return;
    }
    if (current !== app) warnOfViews(current, usualViews);
    renderForResponse(renderer, this, view, args);
  } as Response['render'];
}

export { type EngineOptions, engine, type ViewEngine } from './express-engine.js';
export type { AdapterOptions, View };
export { anytemplate };
