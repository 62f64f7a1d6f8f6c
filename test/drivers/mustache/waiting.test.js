import { setTimeout as sleep } from 'node:timers/promises';
import { createTemplates, safe, withContext } from 'anytemplate';
import { expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

class User {
  get later() {
    return Promise.resolve('<g>');
  }

  async name() {
    return '<A>';
  }

  fail() {
    return Promise.reject(new Error('db down'));
  }
}

const views = createTemplates({
  type: 'mustache',
  sources: { frame: '{{slots.a}}|{{body}}' },
  helpers: { later: async (value) => value, same: String, who: withContext(({ app }) => app) },
  components: { waits: async (_, value) => `${await value}` },
});
const params = {
  user: new User(),
  html: safe('<i>'),
  list: [Promise.resolve('<')],
  delayed: () => async (text, render) => {
    await sleep(Number.parseInt(text, 10));
    return render(text);
  },
};

test.each([
  ['{{later "<"}}{{{later "<"}}}{{later html}}{{later null}}', '&lt;<<i>'],
  ['{{user.name}}{{&user.later}}{{#list}}{{.}}{{/list}}', '&lt;A&gt;<g>&lt;'],
  ['{{embed "waits" user.name}}', '<A>'],
  [
    '{{useLayout "frame"}}{{slot "a" user.later}}{{#slot "a"}}{{later 1}}{{/slot "a"}}',
    '&lt;g&gt;1|',
  ],
])('prints the promises of %s', async (string, output) => {
  expect(await views.fillAsync({ string }, params)).toBe(output);
  expect(failureOf(() => views.fill({ string }, params)).message).toContain('fillAsync');
});

test.each([
  '{{#user.fail}}x{{/user.fail}}',
  '{{^user.fail}}x{{/user.fail}}',
  '{{user.later.length}}',
  '{{#list}}{{html}}{{/list}}',
  '{{same user.fail}}',
  '{{same user.fail user.fail}}',
  '{{same key=user.fail other=user.fail}}',
  '{{embed user.fail}}',
  '{{useLayout user.fail}}',
])('refuses the promise of %s, with its line', async (tag) => {
  const string = `\n${tag}`;
  const refusal = { line: 2, reason: expect.stringContaining('was given a promise') };
  await expect(views.fillAsync({ string }, params)).rejects.toMatchObject(refusal);
  expect(failureOf(() => views.fill({ string }, params))).toMatchObject(refusal);
});

test('gives a rejection the line of its tag', async () => {
  const failure = views.fillAsync({ string: '\n{{user.fail}}\n{{later 1}}' }, params);
  await expect(failure).rejects.toMatchObject({ line: 2, reason: 'db down' });
});

test('what a lambda renders after an await belongs to its own render', async () => {
  const render = (app, time) =>
    views.fillAsync({ string: `{{#delayed}}${time}{{who}}{{/delayed}}`, app }, params);
  expect(await Promise.all([render('a', 9), render('b', 1)])).toEqual(['9a', '1b']);
});
