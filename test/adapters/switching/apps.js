// Small applications, as their files. Each has the lines that docs/switching.md says to replace.

const EXPRESS_END = `
app.use((req, res, next) => next(Object.assign(new Error('No <such> page'), { status: 404 })));
app.use((error, req, res, next) => {
  res.status(error.status ?? 500).render('error', { reason: error.status ? error.message : 'Oops' });
});
module.exports = app;
`;

const EXPRESS_START = `
const express = require('express');
const app = express();
app.set('motto', 'Nuts & bolts');
app.locals.site = "Ada's <shop>";
app.use((req, res, next) => {
  res.locals.user = req.query.user && { name: req.query.user };
  next();
});
const items = [{ name: 'Saw "XL"', cents: 1250 }, { name: 'a=b', cents: 0, tags: ['new', '<hot>'] }];
`;

const HANDLEBARS_HELPERS = `
const helpers = {
  money: (cents, options) => (options.hash.sign ?? '$') + (cents / 100).toFixed(2),
  ifEqual(a, b, options) {
    return a === b ? options.fn(this) : options.inverse(this);
  },
  section(name, options) {
    this.sections = { ...this.sections, [name]: options.fn(this) };
    return null;
  },
  greeting: () => 'Hello',
};
`;

export const expressHandlebars = {
  'app.js': `${EXPRESS_START}${HANDLEBARS_HELPERS}
const { engine } = require('express-handlebars');
app.engine('handlebars', engine({ defaultLayout: 'main', helpers }));
app.set('view engine', 'handlebars');
app.get('/', (req, res) => res.render('home', { items }));
app.get('/admin', (req, res) => res.render('admin', { layout: 'admin' }));
app.get('/bare', (req, res) => res.render('home', { items, layout: false }));
app.get('/null', (req, res) => res.render('login', { layout: null }));
app.get('/local', (req, res) => {
  res.locals.layout = 'admin.handlebars';
  res.render('login');
});
app.get('/french', (req, res) => res.render('home', { helpers: { greeting: () => 'Salut' } }));
app.get('/json', (req, res) => res.render('login', (error, html) => res.json({ html })));
app.get('/broken', (req, res) => res.render('broken'));
app.get('/missing', (req, res) => res.render('missing'));
${EXPRESS_END}`,
  'views/layouts/main.handlebars': `<!doctype html>
<title>{{site}}: {{settings.motto}}</title>
{{{sections.head}}}
<body>
  {{> nav}}
  {{{body}}}
  <p>{{greeting}}</p>
</body>
`,
  'views/layouts/admin.handlebars': '\n<main class="{{layout}}">{{{body}}}</main>\n\n',
  'views/partials/nav.handlebars': `<nav>
  {{#if user}}{{user.name}}{{else}}Sign in{{/if}}
</nav>
`,
  'views/partials/shop/item.handlebars': `  <li>{{@index}} {{name}} {{money cents sign=sign}}
{{#ifEqual cents 0}}free at {{@root.site}}{{else}}{{#each tags}}{{this}}{{/each}}{{/ifEqual}}</li>
`,
  'views/partials/login.handlebars': '<form></form>\n',
  'views/partials/card.handlebars': '<div>{{> @partial-block}}</div>\n',
  'views/home.handlebars': `{{#section "head"}}<meta name="site" content="{{site}}">{{/section}}
<h1>{{greeting}}</h1>
<ul>
  {{#each items}}
  {{> shop/item sign="€"}}
  {{/each}}
</ul>
{{#> card}}{{settings.motto}}{{/card}}
`,
  'views/login.handlebars': '<h1>Sign in</h1>\n{{> login}}\n',
  'views/admin/index.handlebars': '<h1>Admin of {{site}}</h1>\n',
  'views/broken.handlebars': '{{> absent}}\n',
  'views/error.handlebars': '<h1>{{reason}}</h1>\n',
};

export const hbsWithHelpers = {
  'app.js': `${EXPRESS_START}${HANDLEBARS_HELPERS}
const hbs = require('hbs');
hbs.registerHelper(helpers);
hbs.registerHelper('bold', (text) => new hbs.SafeString('<b>' + hbs.Utils.escapeExpression(text) + '</b>'));
hbs.registerPartial('motto', '<i>{{settings.motto}}</i>');
const registered = new Promise((resolve) => hbs.registerPartials('views/partials', resolve));
app.set('view engine', 'hbs');
app.use((req, res, next) => registered.then(() => next()));
app.get('/', (req, res) => res.render('home', { items }));
app.get('/admin', (req, res) => res.render('home', { layout: 'admin/frame' }));
app.get('/bare', (req, res) => res.render('home', { items, layout: false }));
${EXPRESS_END}`,
  'views/layout.hbs': '<title>{{site}}</title>\n{{{sections.head}}}\n{{{body}}}\n',
  'views/admin/frame.hbs': '<main>{{{body}}}</main>\n',
  'views/partials/shop-item.hbs': '<li>{{bold name}} {{money cents}}</li>\n',
  'views/home.hbs': `{{#section "head"}}{{> motto}}{{/section}}
{{#each items}}
  {{> shop_item}}
{{/each}}
`,
  'views/error.hbs': '<h1>{{reason}}</h1>\n',
};

export const ejsMate = {
  'app.js': `${EXPRESS_START}
app.locals.money = (cents) => '$' + (cents / 100).toFixed(2);
app.engine('ejs', require('ejs-mate'));
app.set('view engine', 'ejs');
app.get('/', (req, res) => res.render('shop/list', { items }));
app.get('/admin', (req, res) => res.render('admin'));
app.get('/chosen', (req, res) => res.render('chosen', { frame: req.query.frame ?? false }));
app.get('/default', (req, res) => res.render('chosen', { frame: true }));
app.get('/json', (req, res) => res.render('admin', (error, html) => res.json({ html })));
app.get('/broken', (req, res) => res.render('broken'));
app.get('/missing', (req, res) => res.render('missing'));
${EXPRESS_END}`,
  'views/layouts/boilerplate.ejs': `<!doctype html>
<title><%= site %>: <%= settings.motto %></title>
<%- block('head') %>
<body>
  <%- include('../partials/nav') %>
  <%- body -%>
  <%- partial('partials/footer') %>
  <%- block('scripts').toString() %>
</body>
`,
  'views/layouts/admin.ejs': `<% layout('layouts/boilerplate') -%>
<% block('scripts').prepend('<script src="admin.js"></script>') -%>
<main><%- body.trim() %></main>
`,
  'views/layout.ejs': '<div><%- body %></div>\n',
  'views/partials/nav.ejs': '<nav><%= user ? user.name : "Sign in" %></nav>\n',
  'views/partials/_footer.ejs': '<footer><%= site %></footer>\n',
  'views/shop/item.ejs': '<li><%= item.name %> <%= money(item.cents) %></li>\n',
  'views/shop/_offer.ejs': '<aside><%= items.length %> offers</aside>\n',
  'views/shop/list.ejs': `<% layout('/layouts/boilerplate') -%>
<% block('head').append('<link href="shop.css">') -%>
<% block('head', '<link href="print.css">') -%>
<ul>
<% for (const item of items) { -%>
  <%- include('item', { item }) -%>
<% } -%>
</ul>
<%- partial('offer') %>
`,
  'views/admin/index.ejs': `<% layout('layouts/admin.ejs') %>
<% block('scripts').append('<script src="page.js"></script>') %>
<h1>Admin</h1>
`,
  'views/chosen.ejs': '<% layout(frame) %><p><%= site %></p>\n',
  'views/broken.ejs': '<%= absent.name %>\n',
  'views/error.ejs': "<% layout('layouts/boilerplate') %>\n<h1><%= reason %></h1>\n",
};

export const fastifyView = {
  'app.js': `${HANDLEBARS_HELPERS}
const app = require('fastify')();
app.register(require('@fastify/view'), {
  engine: { handlebars: require('handlebars') },
  root: 'views',
  layout: 'layout.hbs',
  options: { partials: { row: 'partials/row.hbs' } },
});
require('handlebars').registerHelper(helpers);
app.addHook('preHandler', async (request, reply) => {
  reply.locals = { site: "Ada's <shop>" };
});
const items = [{ name: 'Saw "XL"', cents: 1250 }];
app.get('/', (request, reply) => reply.view('page.hbs', { items }));
app.get('/async', async (request, reply) => reply.viewAsync('page', { items }));
app.get('/missing', (request, reply) => reply.view('missing'));
app.setErrorHandler((error, request, reply) => reply.code(500).view('error'));
module.exports = (request, response) => app.ready(() => app.routing(request, response));
`,
  'views/layout.hbs': '<title>{{site}}</title>\n{{{body}}}\n',
  'views/partials/row.hbs': '<li>{{name}} {{money cents}}</li>\n',
  'views/page.hbs': '<h1>{{greeting}}</h1>\n{{#each items}}\n  {{> row}}\n{{/each}}\n',
  'views/error.hbs': '<h1>Oops</h1>\n',
};
