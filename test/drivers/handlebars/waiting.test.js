import { setTimeout as sleep } from 'node:timers/promises';
import { createTemplates, safe, withContext } from 'anytemplate';
import Handlebars from 'handlebars';
import { expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

const rejected = () => Promise.reject(new Error('db down'));

class User {
  get later() {
    return Promise.resolve('<g>');
  }

  get broken() {
    return rejected();
  }

  async name() {
    return '<A>';
  }

  fail() {
    return rejected();
  }
}

const views = createTemplates({
  type: 'handlebars',
  sources: { part: '({{this}}{{who}}{{embed "card" 1}})', frame: '{{slots.a}}|{{body}}' },
  helpers: { shared: async (value) => value, who: withContext(({ app }) => app) },
  components: { card: (_, value) => value, waits: async (_, value) => `${await value}` },
  drivers: {
    handlebars: {
      helpers: {
        own: async (value) => value,
        bold: async () => new Handlebars.SafeString('<b>'),
        same: (value) => value,
        async delayed(time, { fn }) {
          await sleep(time);
          return fn(time);
        },
      },
    },
  },
});
const params = { user: new User(), html: safe('<i>'), list: [Promise.resolve('<')] };

test.each([
  ['{{shared "<"}}{{{shared "<"}}}{{shared html}}', '&lt;<<i>'],
  ['{{own "<"}}{{{own "<"}}}{{bold}}{{own null}}', '&lt;<<b>'],
  ['{{user.name}}{{#with user}}{{name}}{{later}}{{/with}}', '&lt;A&gt;&lt;A&gt;&lt;g&gt;'],
  ['{{#each list}}{{this}}{{/each}}{{lookup user "later"}}', '&lt;&lt;g&gt;'],
  ['{{embed "waits" user.later}}', '<g>'],
  ['{{useLayout "frame"}}{{slot "a" user.later}}{{#slot "a"}}{{own 1}}{{/slot}}', '&lt;g&gt;1|'],
])('prints the promises of %s', async (string, output) => {
  expect(await views.fillAsync({ string }, params)).toBe(output);
  expect(failureOf(() => views.fill({ string }, params)).message).toContain('fillAsync');
});

test.each([
  '{{#if (own false)}}x{{/if}}',
  '{{#if user.fail}}x{{/if}}',
  '{{#unless user.broken}}x{{/unless}}',
  '{{#each user.fail}}x{{/each}}',
  '{{#each user.broken}}x{{/each}}',
  '{{#with user.fail}}x{{/with}}',
  '{{#user.fail}}x{{/user.fail}}',
  '{{#with user}}{{^broken}}x{{/broken}}{{/with}}',
  '{{user.broken.length}}',
  '{{#each list}}{{length}}{{/each}}',
  '{{same user.broken}}',
  '{{same 1 key=user.broken other=user.broken}}',
  '{{shared (own 1)}}',
  '{{lookup user.broken 1}}',
  '{{> part user.broken}}',
  '{{> part key=user.broken}}',
  '{{> (user.fail)}}',
  '{{embed user.broken}}',
  '{{slot user.broken 1}}',
  '{{useLayout user.broken}}',
])('refuses the promise of %s, with its line', async (tag) => {
  const string = `\n${tag}`;
  const refusal = { line: 2, reason: expect.stringContaining('was given a promise') };
  await expect(views.fillAsync({ string }, params)).rejects.toMatchObject(refusal);
  if (!tag.includes('shared'))
    expect(failureOf(() => views.fill({ string }, params))).toMatchObject(refusal);
});

test('gives a rejection the line of its tag', async () => {
  for (const string of ['\n{{user.fail}}\n{{own 1}}', '\n{{{user.broken}}}']) {
    const failure = { line: 2, reason: 'db down' };
    await expect(views.fillAsync({ string }, params)).rejects.toMatchObject(failure);
  }
});

test('a block that is called after an await belongs to its own render', async () => {
  const render = (app, time) =>
    views.fillAsync({ string: `{{#delayed ${time}}}{{> part}}{{/delayed}}`, app });
  expect(await Promise.all([render('a', 9), render('b', 1)])).toEqual(['(9a1)', '(1b1)']);
});
