import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Application, Response } from 'express';
import type { Templates } from '../core/templates.js';
import {
  checkTemplates,
  HTML_TYPE,
  renderBody,
  renderText,
  signalOf,
  type View,
} from './respond.js';

type Callback = (error: Error | null, html?: string) => void;
type Arguments = [params?: object | Callback, callback?: Callback];

declare module 'express-serve-static-core' {
  interface Response {
    render(view: View, params?: object, callback?: (error: Error, html: string) => void): void;
  }
  interface Application {
    render(view: View, params: object, callback: (error: Error, html: string) => void): void;
  }
}

/** Express keeps its own settings among the locals. */
function localsOf(app: Application, response?: Response): object {
  const locals: Record<string, unknown> = { ...app.locals, ...response?.locals };
  if (locals.settings === app.settings) delete locals.settings;
  return locals;
}

function paramsAndCallback([first, second]: Arguments): [object | undefined, Callback | undefined] {
  return typeof first === 'function' ? [undefined, first as Callback] : [first, second];
}

function callBack(html: Promise<string>, callback: Callback): Promise<void> {
  return html.then((text) => callback(null, text), callback);
}

async function send(response: Response, body: string | ReadableStream<Uint8Array>): Promise<void> {
  if (!response.get('Content-Type')) response.set('Content-Type', HTML_TYPE);
  if (typeof body === 'string') response.send(body);
  else await pipeline(Readable.fromWeb(body), response);
}

/** Makes `res.render` and `app.render` use these templates, in mounted apps too. */
export default function anytemplate(app: Application, templates: Templates): void {
  checkTemplates(templates);

  app.render = function (this: Application, view: View, ...args: Arguments): void {
    const [params, callback] = paramsAndCallback(args);
    if (!callback) throw new TypeError('app.render needs a callback');
    void callBack(
      renderText(templates, view, params, { app: undefined, locals: localsOf(this) }),
      callback,
    );
  } as Application['render'];

  (app as Application & { response: Response }).response.render = function (
    this: Response,
    view: View,
    ...args: Arguments
  ): void {
    const [params, callback] = paramsAndCallback(args);
    const { req } = this;
    const signal = signalOf(this);
    const request = { app: req, locals: localsOf(req.app, this), signal };
    const done = callback
      ? callBack(renderText(templates, view, params, request), callback)
      : renderBody(templates, view, params, request).then((body) => send(this, body));
    done.catch((error) => {
      // A client that has gone is no failure of the page.
      const hasGone =
        error?.cause === signal.reason || error?.code === 'ERR_STREAM_PREMATURE_CLOSE';
      if (!signal.aborted || !hasGone) req.next?.(error);
    });
  } as Response['render'];
}

export { anytemplate };
