import { createTemplates } from 'anytemplate';
import forExpress, { engine } from 'anytemplate/express';
import forHono from 'anytemplate/hono';
import forKoa from 'anytemplate/koa';
import express from 'express';
import { describe, expect, test } from 'vitest';
import { frameworks } from './frameworks.js';
import { serve, textAt } from './serve.js';

const config = {
  type: ['mustache', 'html-template'],
  layout: 'main',
  layoutPaths: 'layouts',
  sources: {
    'page.mustache': 'page',
    'legacy.html': 'legacy',
    'secret.mustache': 'secret',
    'layouts/main.mustache': 'main({{{body}}})',
    'layouts/admin.mustache': '{{layout}}({{{body}}})',
  },
};

describe.each(Object.entries(frameworks))('%s', (_, site) => {
  async function pageOf(route, options = { layoutParam: 'layout' }, over = {}) {
    return textAt(await serve(site(createTemplates({ ...config, ...over }), route, { options })));
  }

  test.each([
    [undefined, 'main(page)'],
    [true, 'main(page)'],
    ['admin', 'admin(page)'],
    [['main', 'main'], 'main(main(page))'],
    [false, 'page'],
    [null, 'page'],
    ['', 'page'],
    ['secret', 'TemplateNotFoundError'],
    ['../secret', 'TemplateNotFoundError'],
    ['/secret', 'TemplateNotFoundError'],
    [{ file: 'secret' }, 'RenderError'],
  ])('the param %j gives %s', async (layout, page) => {
    expect(await pageOf(() => ['page', { layout }])).toBe(page);
  });

  test('a local chooses too, a param goes before it, and the view before both', async () => {
    const withLocal =
      (...args) =>
      (_query, locals) => {
        locals.layout = 'admin';
        return args;
      };
    expect(await pageOf(withLocal({ file: 'page', stream: true }))).toBe('admin(page)');
    expect(await pageOf(withLocal('page', new Map([['layout', false]])))).toBe('page');
    const view = { file: 'page', layout: 'secret' };
    expect(await pageOf(withLocal(view, { layout: false }))).toBe('secret');
  });

  test('it is off by default', async () => {
    expect(await pageOf(() => ['page', { layout: false }], {})).toBe('main(page)');
  });

  test('it does not trip die_on_bad_params', async () => {
    expect(await pageOf(() => ['legacy', { layout: false }])).toBe('legacy');
  });

  test('a name needs layoutPaths', async () => {
    const route = () => ['page', { layout: 'secret' }];
    expect(await pageOf(route, undefined, { layoutPaths: [] })).toBe('ConfigError');
  });
});

test.each([
  ['express', (options) => forExpress(express(), createTemplates(), options)],
  ['engine', (options) => engine({}, options)],
  ['koa', (options) => forKoa(createTemplates(), options)],
  ['hono', (options) => forHono(createTemplates(), options)],
])('%s refuses a wrong option', (_, setUp) => {
  expect(() => setUp({ layoutParams: 'layout' })).toThrow('Did you mean "layoutParam"?');
  expect(() => setUp({ layoutParam: true })).toThrow('Expected the name of a param');
  expect(() => setUp('layout')).toThrow('as an object');
});
