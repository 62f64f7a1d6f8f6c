// Compiled, never run: each framework gets its method, with its own types.
import { createTemplates } from 'anytemplate';
import forExpress, { engine } from 'anytemplate/express';
import forFastify from 'anytemplate/fastify';
import forHono from 'anytemplate/hono';
import forKoa from 'anytemplate/koa';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';

const templates = createTemplates();

const expressApp = express();
forExpress(expressApp, templates);
expressApp.get('/', (_req, res) => {
  res.render('page', { a: 1 });
  res.status(404).render({ file: 'page', layout: false, stream: true }, { a: 1 });
  res.render({ file: 'page' }, {}, (_error, html) => res.send(html));
  // @ts-expect-error: not a view
  res.render(7);
});

forExpress(express(), templates, { layoutParam: 'layout' });
express().engine('hbs', engine());
express().engine('hbs', engine({ layout: 'main' }, { layoutParam: 'layout' }));
engine({}, { loadOptions: ({ req }) => ({ app: req }) });
// @ts-expect-error: not an option
engine({}, { layout: 'main' });

fastify()
  .register(forFastify, { templates, layoutParam: 'layout' })
  .get('/', async (_request, reply) => {
    reply.locals.user = 'Ada';
    (await reply.viewAsync('page', {}, { layout: false })) satisfies string;
    return reply.view({ file: 'page', stream: true }, { a: 1 });
  });

new Koa().use(forKoa(templates)).use((ctx) => ctx.render('page', { a: 1 }) satisfies Promise<void>);
new Koa().use(forKoa(templates, { layoutParam: 'layout' })).use(async (ctx) => {
  (await ctx.renderToString('page')) satisfies string;
});

new Hono()
  .use(forHono(templates, { layoutParam: 'layout' }))
  .get('/', (c) => c.render({ file: 'page' }, { a: 1 }));
