import { createTemplates } from 'anytemplate';
import { testDriverContract } from 'anytemplate/testing';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';
import { driverWith, VERSIONS } from './versions.js';

const templates = {
  variable: '<p><%= name %></p>',
  raw: '<p><%- name %></p>',
  path: '<p><%= user.name %></p>',
  condition: '<b><% if (show) { %>yes<% } else { %>no<% } %></b>',
  loop: '<% for (const item of items) { %><i><%= item.name %></i><% } %>',
  include: (name) => `<div><%- include('${name}') %></div>`,
  helper: '<p><%= shout(name) %></p>',
  embed: (tag) => `<div><%= ${tag}('card', 'x y', locals.id) %></div>`,
  embedTags: ['embed', 'component'],
  embedInLoop: "<% items.forEach((item) => { %><%- embed('card', item.id) %><% }) %>",
  embedInCondition: "<% if (show) { %><%- embed('card') %><% } %>",
  layout: '<main><%= body %></main>',
  syntaxError: 'one\n<%= 2 %>\n<%= three( %>\nfour',
  helperOnLine3: 'one\ntwo\n<%= shout(name) %>\nfour',
};

describe('the installed EJS', () => testDriverContract(test, { driver: 'ejs', templates }));
describe('the oldest EJS', () =>
  testDriverContract(test, { driver: VERSIONS.at(-1).Driver, templates }));

test.each(VERSIONS)(
  '$name decides whether an include sees what the page assigned',
  ({ name, Driver }) => {
    const sources = {
      page: "<% locals.title = 'set' %><%- include('part') %>",
      part: '<%= locals.title %>',
    };
    const params = Object.freeze({});
    const output = createTemplates({ type: 'ejs', customDrivers: [Driver], sources }).fill(
      'page',
      params,
    );
    expect(output).toBe(name === 'ejs' ? '' : 'set');
  },
);

test('an EJS that is too old is an error once the type is used', () => {
  const Driver = driverWith({ ...VERSIONS.at(-1).ejs, VERSION: '2.7.4' });
  const views = createTemplates({ type: 'ejs', customDrivers: [Driver] });
  expect(failureOf(() => views.fill({ string: '' })).reason).toContain('needs ejs 3.1.0 or later');
});
