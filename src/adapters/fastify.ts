import { Readable } from 'node:stream';
import type { FastifyPluginAsync, FastifyReply } from 'fastify';
import type { Templates } from '../core/templates.js';
import {
  checkTemplates,
  HTML_TYPE,
  type RequestData,
  renderBody,
  renderText,
  signalOf,
  type View,
} from './respond.js';

declare module 'fastify' {
  interface FastifyReply {
    /** Params for every template of this reply. */
    locals: Record<string, unknown>;
    /** Sends a page. An async handler must return or await the result, as with `send`. */
    view(view: View, params?: object): FastifyReply;
    /** Gives a page without sending it. */
    viewAsync(view: View, params?: object): Promise<string>;
  }
}

function requestOf(reply: FastifyReply): RequestData {
  return { app: reply.request, locals: reply.locals, signal: signalOf(reply.raw) };
}

function asHtml(reply: FastifyReply): FastifyReply {
  return reply.hasHeader('content-type') ? reply : reply.type(HTML_TYPE);
}

/** The plugin: `app.register(anytemplate, { templates })`. */
export const anytemplate: FastifyPluginAsync<{ templates: Templates }> = async (
  app,
  { templates },
) => {
  checkTemplates(templates);
  // Made on first use, so that hooks registered before this plugin can set locals too.
  const locals = new WeakMap<FastifyReply, Record<string, unknown>>();
  const pages = new WeakMap<FastifyReply, string>();
  app.decorateReply('locals', {
    getter(this: FastifyReply): Record<string, unknown> {
      if (!locals.has(this)) locals.set(this, {});
      return locals.get(this) as Record<string, unknown>;
    },
    setter(this: FastifyReply, value: Record<string, unknown>): void {
      locals.set(this, value);
    },
  });
  app.decorateReply('view', function (this: FastifyReply, view: View, params?: object) {
    renderBody(templates, view, params, requestOf(this)).then(
      (body) => void asHtml(this).send(typeof body === 'string' ? body : Readable.fromWeb(body)),
      (error) => void this.send(error),
    );
    return this;
  });
  app.decorateReply('viewAsync', async function (this: FastifyReply, view: View, params?: object) {
    const html = await renderText(templates, view, params, requestOf(this));
    pages.set(this, html);
    return html;
  });
  // The handler may send the page, or put it in something else, such as JSON.
  app.addHook('onSend', (_request, reply, payload, done) => {
    const isDefault = reply.getHeader('content-type') === 'text/plain; charset=utf-8';
    if (isDefault && pages.has(reply) && pages.get(reply) === payload) reply.type(HTML_TYPE);
    done(null, payload);
  });
};

// Without this, only the routes inside the plugin would have the methods.
Object.assign(anytemplate, { [Symbol.for('skip-override')]: true });

export default anytemplate;
