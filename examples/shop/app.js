import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { createTemplates } from 'anytemplate';
import anytemplate from 'anytemplate/express';
import express from 'express';

const money = (cents) => `$${(cents / 100).toFixed(2)}`;

function identifyVisitor(req, res, next) {
  req.visitor = /\bvisitor=([\w-]+)/.exec(req.headers.cookie ?? '')?.[1] ?? randomUUID();
  res.cookie('visitor', req.visitor, { httpOnly: true, sameSite: 'lax' });
  next();
}

export function createApp(store) {
  const views = createTemplates({
    // A page is NAME.njk once it has been migrated, and the legacy NAME.tmpl until then.
    type: ['nunjucks', 'html-template'],
    includePaths: [new URL('views', import.meta.url)],
    layout: 'layout',
    helpers: { money },
    // Each renders the template of its own name. `context.app` is the request.
    components: {
      async cartBadge(context) {
        const { count } = await store.cart(context.app.visitor);
        return context.fill({ count });
      },
      async recommendations(context, exceptId) {
        const products = await store.recommendations(exceptId, context.signal);
        return context.fill({ products });
      },
    },
  });

  const app = express();
  anytemplate(app, views);
  app.locals.shopName = 'Leaf & Kettle';
  app.use(express.static(fileURLToPath(new URL('public', import.meta.url))));
  app.use(identifyVisitor);

  app.get('/', (_req, res) => {
    res.render({ file: 'home', stream: true }, { title: 'Shop', products: store.products() });
  });

  app.get('/products/:id', async (req, res, next) => {
    const product = await store.product(req.params.id);
    if (!product) return next();
    const params = { ...product, title: product.name, price: money(product.cents) };
    res.render({ file: 'product', stream: true }, params);
  });

  app.post('/cart/:id', async (req, res, next) => {
    const product = await store.product(req.params.id);
    if (!product) return next();
    await store.addToCart(req.visitor, product);
    res.redirect(303, '/cart');
  });

  app.get('/cart', async (req, res) => {
    const cart = await store.cart(req.visitor);
    const lines = cart.lines.map(({ cents, ...line }) => ({ ...line, price: money(cents) }));
    res.render('cart', { title: 'Your cart', lines, total: money(cart.cents) });
  });

  app.use((_req, res) => res.status(404).render('not-found', { title: 'Not found' }));
  return app;
}
