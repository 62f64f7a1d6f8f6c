import { Readable } from 'node:stream';
import type { Middleware } from 'koa';
import type { Templates } from '../core/templates.js';
import { checkTemplates, HTML_TYPE, renderBody, signalOf, type View } from './respond.js';

declare module 'koa' {
  interface ExtendableContext {
    /** Makes a page the body of the response. It must be awaited or returned. */
    render(view: View, params?: object): Promise<void>;
  }
}

/** Middleware that adds `ctx.render`, with `ctx.state` as the locals. */
export default function anytemplate(templates: Templates): Middleware {
  checkTemplates(templates);
  return (ctx, next) => {
    ctx.render = async (view: View, params?: object): Promise<void> => {
      const request = { app: ctx.request, locals: ctx.state, signal: signalOf(ctx.res) };
      const body = await renderBody(templates, view, params, request);
      if (!ctx.type) ctx.type = HTML_TYPE;
      ctx.body = typeof body === 'string' ? body : Readable.fromWeb(body);
    };
    return next();
  };
}

export { anytemplate };
