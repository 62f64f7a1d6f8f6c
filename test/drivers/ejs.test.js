import { testDriverContract } from 'anytemplate/testing';
import { test } from 'vitest';

testDriverContract(test, {
  driver: 'ejs',
  templates: {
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
  },
});
