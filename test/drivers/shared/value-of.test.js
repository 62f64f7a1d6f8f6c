import { createTemplates } from 'anytemplate';
import { expect, test } from 'vitest';

// The right-hand column is what each engine prints by itself.
test.each([
  ['handlebars', '{{v}} {{{v}}}', '5 5'],
  ['mustache', '{{v}} {{{v}}}', '$5 5'],
  ['eta', '<%= it.v %> <%~ it.v %>', '$5 5'],
  ['ejs', '<%= v %> <%- v %>', '$5 5'],
  ['pug', '| #{v} !{v}', '5 5'],
])('%s chooses between valueOf and toString as it does alone', (type, string, output) => {
  const v = { valueOf: () => 5, toString: () => '$5' };
  expect(createTemplates({ type }).fill({ string }, { v })).toBe(output);
});
