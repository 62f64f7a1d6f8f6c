// Compiled, never run: each framework gets its method, with its own types.
import { createTemplates } from 'anytemplate';
import forExpress from 'anytemplate/express';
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

fastify()
  .register(forFastify, { templates })
  .get('/', async (_request, reply) => {
    reply.locals.user = 'Ada';
    (await reply.viewAsync('page')) satisfies string;
    return reply.view({ file: 'page', stream: true }, { a: 1 });
  });

new Koa().use(forKoa(templates)).use((ctx) => ctx.render('page', { a: 1 }) satisfies Promise<void>);

new Hono().use(forHono(templates)).get('/', (c) => c.render({ file: 'page' }, { a: 1 }));
