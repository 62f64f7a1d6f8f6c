import { once } from 'node:events';
import { createServer } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import forExpress from 'anytemplate/express';
import forFastify from 'anytemplate/fastify';
import forHono from 'anytemplate/hono';
import forKoa from 'anytemplate/koa';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import { onTestFinished } from 'vitest';

/**
 * The same small site in each framework, as a request listener. It has the local `user` from the
 * query, answers 201 with the view and params that `route` gives, and shows errors with 599.
 */
export const frameworks = {
  express(templates, route) {
    const app = express();
    forExpress(app, templates);
    app.get('/', (req, res) => {
      res.locals.user = req.query.user;
      res.status(201).render(...route(req.query));
    });
    app.use((error, _req, res, _next) => res.headersSent || res.status(599).send(error.name));
    return app;
  },
  async fastify(templates, route) {
    const app = fastify();
    await app.register(forFastify, { templates });
    app.setErrorHandler((error, _request, reply) => reply.code(599).send(error.name));
    app.get('/', async (request, reply) => {
      reply.locals.user = request.query.user;
      return reply.code(201).view(...route(request.query));
    });
    await app.ready();
    return app.routing;
  },
  koa(templates, route) {
    const app = new Koa();
    app.silent = true;
    app.use((ctx, next) =>
      next().catch(({ name }) => Object.assign(ctx, { status: 599, body: name })),
    );
    app.use(forKoa(templates));
    app.use((ctx) => {
      ctx.state.user = ctx.query.user;
      ctx.status = 201;
      return ctx.render(...route(ctx.query));
    });
    return app.callback();
  },
  hono(templates, route) {
    const app = new Hono();
    app.onError((error, c) => c.text(error.name, 599));
    app.use(forHono(templates));
    app.get('/', (c) => {
      c.set('user', c.req.query('user'));
      c.status(201);
      return c.render(...route(c.req.query()));
    });
    return getRequestListener(app.fetch, { overrideGlobalObjects: false });
  },
};

/** Serves on loopback until the test ends, and gives the address. */
export async function serve(listener) {
  const server = createServer(await listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}
