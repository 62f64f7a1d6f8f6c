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

const PLATFORM_TEXT_TYPE = 'text/plain;charset=UTF-8';
const encoder = new TextEncoder();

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

/**
 * Closes the connection first, so that the server has cancelled the stream before it fails: early
 * versions leave that failure unhandled. Later ones know by the code that there is nothing to log.
 */
async function failOnNode(response: NodeResponse, error: Error): Promise<void> {
  if (!isClosed(response)) {
    console.error(error);
    await new Promise<void>((resolve) => {
      response.once('close', resolve);
      cutShort(response, error);
    });
  }
  Object.assign(error, { code: PREMATURE_CLOSE });
}

function asHtml(c: Context, body: Uint8Array<ArrayBuffer> | ReadableStream | null): Response {
  // Given no headers at all, Hono's server for Node adds a content type.
  const response = c.newResponse(body, undefined, {});
  const type = response.headers.get('Content-Type');
  // Early versions of Hono 4 hand on the type of a "404 Not Found" that stands in for `c.res`.
  const isSet = type !== null && !(type === PLATFORM_TEXT_TYPE && c.res.status === 404);
  if (!isSet) response.headers.set('Content-Type', HTML_TYPE);
  return response;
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
    onLateFailure: response && ((error: Error): Promise<void> => failOnNode(response, error)),
  };
  let body: string | ReadableStream<Uint8Array>;
  try {
    body = await renderer.body(view, params, request);
  } catch (error) {
    if (hasClientLeft(c, error)) return new Response(null, { status: STATUS_CLIENT_LEFT });
    throw error;
  }
  // As bytes, a text gets no content type from the platform.
  if (typeof body === 'string') return asHtml(c, encoder.encode(body));
  if (c.req.method !== 'HEAD') return asHtml(c, body);
  // Hono would drop the stream, and leave its components running.
  await body.cancel();
  return asHtml(c, null);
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
