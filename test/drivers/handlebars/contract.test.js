import { testDriverContract } from 'anytemplate/testing';
import { describe, test } from 'vitest';
import { versions } from './versions.js';

const templates = {
  variable: '<p>{{name}}</p>',
  raw: '<p>{{{name}}}</p>',
  path: '<p>{{user.name}}</p>',
  condition: '{{#if show}}<b>yes</b>{{else}}<b>no</b>{{/if}}',
  loop: '{{#each items}}<i>{{name}}</i>{{/each}}',
  include: (name) => `<div>{{> "${name}"}}</div>`,
  helper: '<p>{{shout name}}</p>',
  embed: (tag) => `<div>{{${tag} "card" "x y" id}}</div>`,
  embedTags: ['embed', 'CGIAPP.embed'],
  embedInLoop: '{{#each items}}{{embed "card" id}}{{/each}}',
  embedInCondition: '{{#if show}}{{embed "card"}}{{/if}}',
  layout: '<main>{{body}}</main>',
  syntaxError: 'one\ntwo\n{{#if three}}\nfour',
  helperOnLine3: 'one\n{{name}}\n{{shout name}}\n{{name}}',
};

testDriverContract(test, { driver: 'handlebars', templates });

describe('on the oldest version', () => {
  testDriverContract(test, { driver: versions.at(-1).driver, templates });
});
