import { getRequestListener } from '@hono/node-server';
import forExpress from 'anytemplate/express';
import forFastify from 'anytemplate/fastify';
import forHono from 'anytemplate/hono';
import forKoa from 'anytemplate/koa';
import express from 'express';
import oldestExpress from 'express-oldest';
import fastify from 'fastify';
import oldestFastify from 'fastify-oldest';
import { Hono } from 'hono';
import Koa from 'koa';
import OldestKoa from 'koa-oldest';

export const expresses = { express, 'oldest express': oldestExpress };
export const fastifies = { fastify, 'oldest fastify': oldestFastify };
export const koas = { koa: Koa, 'oldest koa': OldestKoa };

function expressSite(create, templates, route, { options, onError } = {}) {
  const app = create();
  forExpress(app, templates, options);
  app.get('/', async (req, res) => {
    res.locals.user = req.query.user;
    res.status(201).render(...(await route(req.query, res.locals)));
  });
  app.use((error, _req, res, _next) => {
    onError?.(error);
    if (!res.headersSent) res.status(599).send(error.name);
  });
  return app;
}

async function fastifySite(create, templates, route, { options, onError, http2 = false } = {}) {
  // Once it has begun to answer, Fastify tells of a failure only in its log.
  const write = (line) => onError?.(Object.assign(new Error(line), JSON.parse(line).err));
  const app = create({ http2, logger: onError && { level: 'warn', stream: { write } } });
  await app.register(forFastify, { templates, ...options });
  app.setErrorHandler((error, _request, reply) => {
    onError?.(error);
    reply.code(599).send(error.name);
  });
  app.get('/', async (request, reply) => {
    reply.locals.user = request.query.user;
    return reply.code(201).view(...(await route(request.query, reply.locals)));
  });
  await app.ready();
  return app.routing;
}

function koaSite(App, templates, route, { options, onError } = {}) {
  const app = new App().on('error', (error) => onError?.(error));
  app.use(forKoa(templates, options));
  app.use((ctx, next) =>
    next().catch((error) => {
      onError?.(error);
      Object.assign(ctx, { status: 599, body: error.name });
    }),
  );
  app.use(async (ctx) => {
    ctx.state.user = ctx.query.user;
    ctx.status = 201;
    await ctx.render(...(await route(ctx.query, ctx.state)));
  });
  return app.callback();
}

function honoSite(templates, route, { options, onError } = {}) {
  const app = new Hono();
  app.onError((error, c) => {
    onError?.(error);
    return c.text(error.name, 599);
  });
  app.use(forHono(templates, options));
  app.get('/', async (c) => {
    const locals = { user: c.req.query('user') };
    const args = await route(c.req.query(), locals);
    for (const [name, value] of Object.entries(locals)) c.set(name, value);
    c.status(201);
    return c.render(...args);
  });
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}

function inEachVersion(versions, site) {
  const entries = Object.entries(versions).map(([name, one]) => [name, site.bind(null, one)]);
  return Object.fromEntries(entries);
}

/**
 * The same small site in each framework, as `(templates, route, { options, onError })`, which
 * gives a request listener. It has the local `user` from the query, answers 201 with the view and
 * params that `route(query, locals)` gives, and shows errors with 599.
 */
export const frameworks = {
  ...inEachVersion(expresses, expressSite),
  ...inEachVersion(fastifies, fastifySite),
  ...inEachVersion(koas, koaSite),
  hono: honoSite,
};
