// The site page behind each framework and view engine, set up as for production. Each function is
// given the folder of the templates, loads only what it uses, and gives a request listener.
import { join } from 'node:path';
import { byHand, helpers, params } from '../site.js';

async function fastifyWith(setUp, handler = (_request, reply) => reply.view('page', params)) {
  const { default: fastify } = await import('fastify');
  const app = fastify();
  await setUp(app);
  app.get('/', handler);
  await app.ready();
  return app.routing;
}

async function expressWith(views, extension, setUp) {
  const { default: express } = await import('express');
  const app = express().set('views', views).set('view engine', extension);
  await setUp(app);
  // Express writes into the params that it is given.
  return app.get('/', (_req, res) =>
    res.render(extension === 'ejs' ? 'whole' : 'page', { ...params }),
  );
}

async function handlebarsTemplates(includePaths) {
  const { createTemplates } = await import('anytemplate');
  return createTemplates({ type: 'handlebars', includePaths, layout: 'layout', helpers });
}

export const servers = {
  'Fastify, a fixed string'() {
    const page = byHand(params);
    return fastifyWith(
      () => {},
      (_request, reply) => reply.type('text/html; charset=utf-8').send(page),
    );
  },
  'Fastify, @fastify/view': (root) =>
    fastifyWith(async (app) => {
      const { default: handlebars } = await import('handlebars');
      handlebars.registerHelper(helpers);
      await app.register(import('@fastify/view'), {
        engine: { handlebars },
        root,
        layout: 'layout',
        options: { partials: { nav: 'nav.hbs', card: 'card.hbs' } },
      });
    }),
  'Fastify, anytemplate': (root) =>
    fastifyWith(async (app) => {
      const templates = await handlebarsTemplates(root);
      await app.register(import('anytemplate/fastify'), { templates });
    }),
  'Express, express-handlebars': (views) =>
    expressWith(views, 'hbs', async (app) => {
      const { engine } = await import('express-handlebars');
      const folders = { layoutsDir: views, partialsDir: join(views, 'partials') };
      app.engine('hbs', engine({ extname: 'hbs', defaultLayout: 'layout', helpers, ...folders }));
    }),
  'Express, anytemplate(app) with Handlebars': (views) =>
    expressWith(views, 'hbs', async (app) => {
      const { anytemplate } = await import('anytemplate/express');
      anytemplate(app, await handlebarsTemplates(views));
    }),
  'Express, engine() with Handlebars': (views) =>
    expressWith(views, 'hbs', async (app) => {
      const { engine } = await import('anytemplate/express');
      app.engine('hbs', engine({ layout: 'layout', helpers }));
    }),
  'Express, EJS': (views) => expressWith(views, 'ejs', (app) => Object.assign(app.locals, helpers)),
  'Express, engine() with EJS': (views) =>
    expressWith(views, 'ejs', async (app) => {
      const { engine } = await import('anytemplate/express');
      Object.assign(app.engine('ejs', engine()).locals, helpers);
    }),
};
