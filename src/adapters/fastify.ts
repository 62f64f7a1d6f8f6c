import type { FastifyPluginAsync, FastifyReply } from 'fastify';
import type { Templates } from '../core/templates.js';
import { isClientLeft, signalOf } from './connection.js';
import { nodeStream } from './node-stream.js';
import { type AdapterOptions, tooOld } from './options.js';
import { HTML_TYPE, isStreamed, Renderer, type RequestData, type View } from './renderer.js';

type ViewOptions = Exclude<View, string>;

declare module 'fastify' {
  interface FastifyReply {
    /** Params for every template of this reply. */
    locals: Record<string, unknown>;
    /** Sends a page. An async handler must return or await the result, as with `send`. */
    view(view: View, params?: object, options?: ViewOptions): FastifyReply;
    /** Gives a page without sending it. */
    viewAsync(view: View, params?: object, options?: ViewOptions): Promise<string>;
  }
}

export interface PluginOptions extends AdapterOptions {
  templates: Templates;
}

const LOCALS = Symbol('locals');
const PAGE = Symbol('the last page of viewAsync');

type Reply = FastifyReply & { [LOCALS]?: Record<string, unknown>; [PAGE]?: string };

function withOptions(view: View, options: ViewOptions | undefined): View {
  if (!options) return view;
  return typeof view === 'string' ? { ...options, file: view } : { ...view, ...options };
}

/**
 * Takes the reply from Fastify as soon as the connection closes. Otherwise a handler that awaits
 * it never goes on in Fastify 5, and Fastify 4 sends it a second time.
 */
function hijackOnAbort(reply: Reply): AbortSignal {
  const signal = signalOf(reply.raw);
  // A listener must not return the reply, which has a `then`.
  const hijack = (): void => void reply.hijack();
  if (signal.aborted) hijack();
  else signal.addEventListener('abort', hijack, { once: true });
  return signal;
}

function requestOf(reply: Reply, signal: () => AbortSignal): RequestData {
  return { app: reply.request, locals: reply[LOCALS], signal };
}

function send(reply: Reply, body: string | ReadableStream<Uint8Array>): void {
  if (!reply.hasHeader('content-type')) reply.type(HTML_TYPE);
  // Fastify logs the failure of a stream, but listens for one only after its onSend hooks.
  reply.send(typeof body === 'string' ? body : nodeStream(body, reply.raw).on('error', () => {}));
}

function sendView(renderer: Renderer, reply: Reply, view: View, params?: object): void {
  // A stream can break even if its render never waits.
  let signal = isStreamed(view) ? hijackOnAbort(reply) : undefined;
  const request = requestOf(reply, () => {
    signal ??= hijackOnAbort(reply);
    return signal;
  });
  renderer
    .body(view, params, request)
    .then((body) => send(reply, body))
    .catch((error) => void (isClientLeft(error) || reply.send(error)))
    .catch((error) => reply.log.error({ err: error }, 'The error of a page could not be sent'));
}

async function renderView(
  renderer: Renderer,
  reply: Reply,
  view: View,
  params?: object,
): Promise<string> {
  const request = requestOf(reply, () => signalOf(reply.raw));
  try {
    const page = await renderer.text(view, params, request);
    reply[PAGE] = page;
    return page;
  } catch (error) {
    // The handler must learn that there is no page, but the error handler has nobody to answer.
    if (isClientLeft(error)) reply.hijack();
    throw error;
  }
}

/** The plugin: `app.register(anytemplate, { templates })`. */
export const anytemplate: FastifyPluginAsync<PluginOptions> = async (
  app,
  { templates, layoutParam },
) => {
  if (!(Number.parseInt(app.version, 10) >= 4)) throw tooOld('Fastify', '4');
  const renderer = new Renderer(templates, { layoutParam });
  // Made on first use, so that hooks registered before this plugin can set locals too.
  app.decorateReply('locals', {
    getter(this: Reply): Record<string, unknown> {
      this[LOCALS] ??= {};
      return this[LOCALS];
    },
    setter(this: Reply, value: Record<string, unknown>): void {
      this[LOCALS] = value;
    },
  });
  app.decorateReply('view', function (view: View, params?: object, options?: ViewOptions) {
    sendView(renderer, this, withOptions(view, options), params);
    return this;
  });
  app.decorateReply('viewAsync', function (view: View, params?: object, options?: ViewOptions) {
    return renderView(renderer, this, withOptions(view, options), params);
  });
  // The handler may send the page, or put it in something else, such as JSON.
  app.addHook('onSend', (_request, reply: Reply, payload, done) => {
    const isPage = payload !== undefined && payload === reply[PAGE];
    if (isPage && reply.getHeader('content-type') === 'text/plain; charset=utf-8') {
      reply.type(HTML_TYPE);
    }
    done(null, payload);
  });
};

// Without this, only the routes inside the plugin would have the methods.
Object.assign(anytemplate, { [Symbol.for('skip-override')]: true });

export type { View };
export default anytemplate;
