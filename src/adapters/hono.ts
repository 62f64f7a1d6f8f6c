import type { Context, MiddlewareHandler } from 'hono';
import type { Templates } from '../core/templates.js';
import {
  cutShort,
  isClientLeft,
  isClosed,
  type NodeResponse,
  PREMATURE_CLOSE,
  signalOf,
} from './connection.js';
import { type AdapterOptions, tooOld } from './options.js';
import { HTML_TYPE, Renderer, STATUS_CLIENT_LEFT, type View } from './renderer.js';

declare module 'hono' {
  interface ContextRenderer {
    // biome-ignore lint/style/useShorthandFunctionType: only an interface merges with Hono's
    (view: View, params?: object): Promise<Response>;
  }
}

/** Hono's server for Node gives its response as a binding. */
function nodeResponseOf(c: Context): NodeResponse | undefined {
  const outgoing = c.env?.outgoing;
  return typeof outgoing?.writableEnded === 'boolean' ? outgoing : undefined;
}

/** On Node, the request's signal misses a client that left before anyone asked for it. */
function signalIn(c: Context): AbortSignal {
  const response = nodeResponseOf(c);
  return response && isClosed(response) ? signalOf(response) : c.req.raw.signal;
}

function hasClientLeft(c: Context, error: unknown): boolean {
  const { aborted, reason } = c.req.raw.signal;
  return isClientLeft(error) || (aborted && (error as Error | undefined)?.cause === reason);
}

function failOnNode(response: NodeResponse, error: Error): void {
  // By this code the server knows a client that has left, which it may not have noticed.
  if (isClosed(response)) Object.assign(error, { code: PREMATURE_CLOSE });
  else cutShort(response, error);
}

async function send(
  renderer: Renderer,
  c: Context,
  view: View,
  params?: object,
): Promise<Response> {
  const response = nodeResponseOf(c);
  const request = {
    app: c.req,
    locals: c.var,
    signal: (): AbortSignal => signalIn(c),
    onLateFailure: response && ((error: Error): void => failOnNode(response, error)),
  };
  let body: string | ReadableStream<Uint8Array>;
  try {
    body = await renderer.body(view, params, request);
  } catch (error) {
    if (hasClientLeft(c, error)) return new Response(null, { status: STATUS_CLIENT_LEFT });
    throw error;
  }
  const headers = { 'Content-Type': c.res.headers.get('Content-Type') ?? HTML_TYPE };
  if (typeof body === 'string' || c.req.method !== 'HEAD') return c.newResponse(body, { headers });
  // Hono would drop the stream, and leave its components running.
  await body.cancel();
  return c.newResponse(null, { headers });
}

/** Middleware that makes `c.render` use these templates, with `c.var` as the locals. */
export default function anytemplate(
  templates: Templates,
  options: AdapterOptions = {},
): MiddlewareHandler {
  const renderer = new Renderer(templates, options);
  return (c, next) => {
    if (typeof c.setRenderer !== 'function') throw tooOld('Hono', '4');
    c.setRenderer((view: View, params?: object) => send(renderer, c, view, params));
    return next();
  };
}

export type { AdapterOptions, View };
export { anytemplate };
