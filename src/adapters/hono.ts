import type { MiddlewareHandler } from 'hono';
import type { Templates } from '../core/templates.js';
import { checkTemplates, HTML_TYPE, renderBody, type View } from './respond.js';

declare module 'hono' {
  interface ContextRenderer {
    // biome-ignore lint/style/useShorthandFunctionType: only an interface merges with Hono's
    (view: View, params?: object): Promise<Response>;
  }
}

/** Middleware that makes `c.render` use these templates, with `c.var` as the locals. */
export default function anytemplate(templates: Templates): MiddlewareHandler {
  checkTemplates(templates);
  return (c, next) => {
    c.setRenderer(async (view: View, params?: object): Promise<Response> => {
      const request = { app: c.req, locals: c.var, signal: c.req.raw.signal };
      const body = await renderBody(templates, view, params, request);
      const type = c.res.headers.get('Content-Type') ?? HTML_TYPE;
      return c.newResponse(body, { headers: { 'Content-Type': type } });
    });
    return next();
  };
}

export { anytemplate };
