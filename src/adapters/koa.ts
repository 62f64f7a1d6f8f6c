import type { Readable } from 'node:stream';
import type { Context, Middleware } from 'koa';
import type { Templates } from '../core/templates.js';
import { isClientLeft, PREMATURE_CLOSE, signalOf } from './connection.js';
import { nodeStream } from './node-stream.js';
import type { AdapterOptions } from './options.js';
import {
  HTML_TYPE,
  Renderer,
  type RequestData,
  STATUS_CLIENT_LEFT,
  type View,
} from './renderer.js';

declare module 'koa' {
  interface ExtendableContext {
    /** Makes a page the body of the response. It must be awaited or returned. */
    render(view: View, params?: object): Promise<void>;
    /** Gives a page without sending it. */
    renderToString(view: View, params?: object): Promise<string>;
  }
}

/** Keeps Koa from telling the application that the connection, or the stream `body`, has broken. */
function silenceConnection(ctx: Context, body?: Readable): void {
  const { onerror } = ctx;
  const { socket } = ctx.req;
  ctx.onerror = (error: NodeJS.ErrnoException): void => {
    const isOfStream = body && (error === body.errored || error?.code === PREMATURE_CLOSE);
    if (!isOfStream && error !== socket.errored) onerror.call(ctx, error);
  };
}

function requestOf(ctx: Context): RequestData {
  const signal = (): AbortSignal => {
    silenceConnection(ctx);
    return signalOf(ctx.res);
  };
  return { app: ctx.request, locals: ctx.state, signal };
}

function streamTo(ctx: Context, page: ReadableStream<Uint8Array>): void {
  // Koa's versions differ in when they tell of a stream's failure, so that is done here.
  const report = ctx.onerror.bind(ctx);
  const body = nodeStream(page, ctx.res).on('error', report);
  silenceConnection(ctx, body);
  ctx.body = body;
}

function throwUnlessClientLeft(ctx: Context, error: unknown): void {
  if (!isClientLeft(error)) throw error;
  ctx.status = STATUS_CLIENT_LEFT;
}

async function send(renderer: Renderer, ctx: Context, view: View, params?: object): Promise<void> {
  try {
    const body = await renderer.body(view, params, requestOf(ctx));
    if (!ctx.type) ctx.type = HTML_TYPE;
    if (typeof body === 'string') ctx.body = body;
    else streamTo(ctx, body);
  } catch (error) {
    throwUnlessClientLeft(ctx, error);
  }
}

/** Middleware that adds `ctx.render` and `ctx.renderToString`, with `ctx.state` as the locals. */
export default function anytemplate(
  templates: Templates,
  options: AdapterOptions = {},
): Middleware {
  const renderer = new Renderer(templates, options);
  return (ctx, next) => {
    ctx.render = (view: View, params?: object): Promise<void> => send(renderer, ctx, view, params);
    ctx.renderToString = (view: View, params?: object): Promise<string> =>
      renderer.text(view, params, requestOf(ctx));
    return next().catch((error) => throwUnlessClientLeft(ctx, error));
  };
}

export type { AdapterOptions, View };
export { anytemplate };
