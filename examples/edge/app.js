import { createTemplates } from 'anytemplate/core';
import anytemplate from 'anytemplate/hono';
import { Hono } from 'hono';
import built from './views.js';

const TEAS = [
  { id: 'assam', name: 'Assam', cents: 450 },
  { id: 'earl-grey', name: 'Earl Grey & <bergamot>', cents: 525 },
];

/** Stands for a slow query. */
function stockOf(id) {
  return new Promise((resolve) => setTimeout(resolve, 50, id.length));
}

const views = createTemplates({
  ...built,
  helpers: { money: (cents) => `$${(cents / 100).toFixed(2)}` },
  components: { stock: async (context, id) => context.fill({ count: await stockOf(id) }) },
});

const app = new Hono().use(anytemplate(views));

app.get('/', (c) => c.render('home', { title: 'Teas', teas: TEAS }));

app.get('/teas/:id', (c) => {
  const tea = TEAS.find(({ id }) => id === c.req.param('id'));
  if (!tea) return c.notFound();
  return c.render({ file: 'tea', stream: true }, { title: tea.name, tea });
});

export default app;
