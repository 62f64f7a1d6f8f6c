import { join } from 'node:path';
import { promisify } from 'node:util';
import { createTemplates } from 'anytemplate';
import mate from 'ejs-mate';
import { expect, test } from 'vitest';
import { failureOf, folderWith } from '../../support/files.js';

const FILES = {
  'layout.ejs': 'default[<%- body %>]',
  'layouts/main.ejs': `<%- block('head').toString() %>|<%- block('foot') %>|<%= title %>[<%- body %>]<%- partial('nav') %>`,
  'layouts/inner.ejs': `<% layout('/layouts/main') -%>\n(<%- body.trim() %>)<% block('foot').prepend('first') %>`,
  'layouts/blocks.ejs': `<%- locals.blocks.head %><%- locals.blocks.none %><%= typeof scripts %><%- include('../nav') %>`,
  'layouts/nav.ejs': 'layout nav',
  'nav.ejs': 'top nav <%= title %>',
  'only-top.ejs': 'only top',
  'shop/layout.ejs': 'never the one beside the page',
  'shop/_row.ejs': '_row',
  'shop/row.ejs': 'row',
  'shop/card/index.ejs': `card <%- include('row') %> <%- partial('row') %>`,
  'shop/chooses.ejs': `<% layout('layouts/main') %><% block('head', '<i>') %><%- partial('nav') %>`,
};

function inShop(page, config) {
  const views = folderWith({ ...FILES, 'shop/page.ejs': page });
  return { views, templates: createTemplates({ type: 'ejs', includePaths: views, ...config }) };
}

test.each([
  `<% layout('layout') %>a`,
  `<% layout(true) %>a`,
  `<% layout('./layout.ejs') %>a`,
  `<% layout('layout'); layout(false) %>a`,
  `<% layout('layouts/main') -%>\n<% block('head').append('<a>'); block('head', '<b>'); block('foot').replace(1) %>`,
  `<% layout('layouts/inner'); block('foot').append('last') %> a `,
  `<% layout('layouts/blocks'); block('head', '<a>') %>`,
  `<% layout('layouts/main'); title = 'changed' %><%- include('../nav') %>`,
  `<%- include('chooses', { title: 'for the include' }) %>`,
  `<%- partial('row') %> <%- partial('card') %> <%- partial('only-top') %> <%= partial('../nav.ejs') %>`,
  `<%- partial('nav', { title: 'not used' }) %><%= block('a', '<b>') %>`,
])('renders %j as ejs-mate does', async (page) => {
  const { views, templates } = inShop(page);
  const params = () => ({ title: '<T>', layout: false, settings: { views } });
  const expected = await promisify(mate)(join(views, 'shop/page.ejs'), params());
  expect(templates.fill('shop/page', params())).toBe(expected);
  expect(await templates.fillAsync('shop/page', params())).toBe(expected);
});

test("the application's params, helpers and variables of those names go first", () => {
  const page = `<%= layout('a') %> <%= partial('b') %> <%= block %> <% function script() { return 4 } %><%= script() %>`;
  const { templates } = inShop(page, { helpers: { partial: (name) => `helper ${name}` } });
  const params = { layout: (name) => `param ${name}`, block: 3 };
  expect(templates.fill('shop/page', params)).toBe('param a helper b 3 4');
});

test('a page that calls none of them has none of them', () => {
  const { templates } = inShop('<%= typeof layout %> <%= typeof blocks %> <%= locals.blocks %>');
  expect(templates.fill('shop/page')).toBe('undefined undefined ');
  const error = failureOf(() => templates.fill({ string: '<%= scripts %>' }));
  expect(error.reason).toBe('scripts is not defined');
});

test('script and stylesheet collect tags, in which a param stays text', () => {
  const sources = {
    page: `<% layout('frame'); script(path); script('b.js', 'module'); stylesheet('c.css'); block('x', 1) %>`,
    frame: '<%- scripts %><%- stylesheets %><%- blocks.x %>',
  };
  expect(createTemplates({ type: 'ejs', sources }).fill('page', { path: '"><' })).toBe(
    '<script src="&#34;&#62;&#60;"></script>\n<script src="b.js"type="module"></script><link rel="stylesheet" href="c.css" />1',
  );
});

test('pages that wait keep their blocks and layouts apart', async () => {
  const sources = {
    page: `<% block('a', await wait(n)); layout('frame') %><%= wait(n) %>`,
    frame: `<%= await wait(0) %><%- block('a') %><%- body %>`,
  };
  const wait = (n) => new Promise((resolve) => setTimeout(resolve, n, n));
  const views = createTemplates({ type: 'ejs', sources, helpers: { wait } });
  const outputs = await Promise.all([9, 1].map((n) => views.fillAsync('page', { n })));
  expect(outputs).toEqual(['099', '011']);
});

test('a layout is found in layoutPaths, and one that is missing or in a cycle has its line', () => {
  const { views } = inShop('');
  const templates = createTemplates({
    type: 'ejs',
    includePaths: views,
    layoutPaths: join(views, 'layouts'),
  });
  expect(templates.fill({ string: `<% layout('nav') %>` })).toBe('layout nav');
  const missing = failureOf(() => templates.fill({ string: `\n<% layout('gone') %>\n<%= 1 %>` }));
  expect([missing.name, missing.line]).toEqual(['TemplateNotFoundError', 2]);
  const cycle = createTemplates({ type: 'ejs', sources: { page: `\n<% layout('page') %>` } });
  expect(failureOf(() => cycle.fill('page'))).toMatchObject({ limit: 'includeDepth', line: 2 });
});

test('the param _layoutFile turns the default layout on, but names no file', async () => {
  const { templates } = inShop('a');
  expect(templates.fill('shop/page', { _layoutFile: true })).toBe('default[a]');
  expect(templates.fill({ string: '<% layout(false) %>a' }, { _layoutFile: true })).toBe('a');
  const warned = new Promise((resolve) => process.once('warning', resolve));
  expect(templates.fill('shop/page', { _layoutFile: 'nav' })).toBe('a');
  expect((await warned).message).toContain('_layoutFile');
});
