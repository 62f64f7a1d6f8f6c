import { testDriverContract } from 'anytemplate/testing';
import { test } from 'vitest';

testDriverContract(test, {
  driver: 'eta',
  templates: {
    variable: '<p><%= it.name %></p>',
    raw: '<p><%~ it.name %></p>',
    path: '<p><%= it.user.name %></p>',
    condition: '<% if (it.show) { %><b>yes</b><% } else { %><b>no</b><% } %>',
    loop: '<% for (const item of it.items) { %><i><%= item.name %></i><% } %>',
    include: (name) => `<div><%~ include("${name}") %></div>`,
    helper: '<p><%= shout(it.name) %></p>',
    embed: (tag) => `<div><%~ ${tag}("card", "x y", it.id) %></div>`,
    embedTags: ['embed', 'CGIAPP.embed'],
    embedInLoop: '<% for (const item of it.items) { %><%= embed("card", item.id) %><% } %>',
    embedInCondition: '<% if (it.show) { %><%~ embed("card") %><% } %>',
    layout: '<main><%= it.body %></main>',
    syntaxError: 'one\ntwo\n<% if (it.three) { %>\nfour',
    helperOnLine3: 'one\n<%= it.name %>\n<%= shout(it.name) %>\n<%= it.name %>',
  },
});
