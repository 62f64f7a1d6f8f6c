import { testDriverContract } from 'anytemplate/testing';
import { test } from 'vitest';

testDriverContract(test, {
  driver: 'mustache',
  templates: {
    variable: '<p>{{name}}</p>',
    raw: '<p>{{{name}}}</p>',
    path: '<p>{{user.name}}</p>',
    condition: '{{#show}}<b>yes</b>{{/show}}{{^show}}<b>no</b>{{/show}}',
    loop: '{{#items}}<i>{{name}}</i>{{/items}}',
    include: (name) => `<div>{{> ${name}}}</div>`,
    helper: '<p>{{shout name}}</p>',
    embed: (tag) => `<div>{{${tag} "card" "x y" id}}</div>`,
    embedTags: ['embed', 'CGIAPP.embed'],
    embedInLoop: '{{#items}}{{embed "card" id}}{{/items}}',
    embedInCondition: '{{#show}}{{embed "card"}}{{/show}}',
    layout: '<main>{{body}}</main>',
    syntaxError: 'one\ntwo\n{{#three}}\nfour',
    helperOnLine3: 'one\n{{name}}\n{{shout name}}\n{{name}}',
  },
});
