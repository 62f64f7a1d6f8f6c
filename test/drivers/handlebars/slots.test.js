import { createTemplates, safe } from 'anytemplate';
import fc from 'fast-check';
import Handlebars from 'handlebars';
import { expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

function fill(page, params, handlebars = {}, config = {}) {
  const sources = {
    page,
    frame: '{{#if slots.head}}[{{slots.head}}]{{/if}}{{body}}',
    part: '{{slot "head" x}}',
  };
  const drivers = { handlebars };
  return createTemplates({ type: 'handlebars', sources, drivers, ...config }).fill('page', params);
}

test.each([{}, { strict: true }, { knownHelpersOnly: true }, { compat: true }])(
  'slot and useLayout work under %j',
  (options) => {
    const page = `{{useLayout "frame"}}{{> part}}{{#slot "head"}}<b>{{x}}{{/slot}}{{slot "head" own}}a`;
    const params = { x: '<', own: new Handlebars.SafeString('<u>') };
    expect(fill(page, params, options)).toBe('[&lt;<b>&lt;<u>]a');
  },
);

test("the application's own slot goes first", () => {
  expect(fill('{{slot}}{{#useLayout}}{{.}}{{/useLayout}}', { slot: 1, useLayout: [2] })).toBe('12');
  const slot = (name, options) => name + options.hash.k;
  expect(fill('{{slot "a" k=1}}', {}, { helpers: { slot } })).toBe('a1');
  expect(fill('{{#with item}}{{slot "a" k=1}}{{/with}}', { item: { slot } })).toBe('a1');
  expect(fill('{{slot "a"}}', {}, {}, { helpers: { slot: (name) => name } })).toBe('a');
});

test('a bare name of ours is a missing param', () => {
  expect(fill('{{slot}}{{^embed}}a{{/embed}}{{#useLayout}}b{{else}}c{{/useLayout}}')).toBe('ac');
  expect(failureOf(() => fill('{{slot}}', {}, { strict: true })).reason).toContain('not defined');
  expect(failureOf(() => fill('{{slot name="a"}}')).reason).toContain('needs a name');
});

test("no built-in helper lets a param's markup out, whatever safe value it is given beside it", () => {
  const html = fc.constantFrom('html', 'own', '(embed "card")', 'body', 'slots.head');
  const operand = fc.oneof(
    html,
    fc.constantFrom('text', 'list', 'map', 'posing', '(lookup map text)'),
  );
  const body = '{{this}}{{@key}}{{@root.text}}{{a}}{{b}}';
  const tag = fc
    .tuple(fc.constantFrom('if', 'unless', 'with', 'each'), operand, operand)
    .chain(([block, first, second]) =>
      fc.constantFrom(
        `{{#${block} ${first} includeZero=${second}${/with|each/.test(block) ? ' as |a b|' : ''}}}${body}{{else}}${body}{{/${block}}}`,
        `{{lookup ${first} ${second}}}`,
        `{{> row ${first} a=${second}}}`,
        `{{slot "more" ${first}}}{{slot "more" ${second}}}`,
        `{{#slot "more"}}{{#with ${first}}}${body}{{/with}}{{/slot}}`,
      ),
    );
  const text = '<evil>';
  const params = {
    text,
    list: [text, safe('<i>')],
    map: { [text]: text, '<i>': text },
    posing: JSON.parse(JSON.stringify({ html: text, string: text, toHTML: text })),
    html: safe('<i>'),
    own: new Handlebars.SafeString('<i>'),
  };
  const staysText = (inner) => {
    const views = createTemplates({
      type: 'handlebars',
      layout: ['inner', 'outer'],
      sources: { inner, outer: '{{body}}{{slots.more}}{{text}}', row: body },
      components: { card: () => '<i>' },
    });
    const output = views.fill({ string: '{{#slot "head"}}<i>{{/slot}}<i>' }, params);
    expect(output).toContain('&lt;evil&gt;');
    expect(output).not.toContain(text);
  };
  fc.assert(fc.property(tag, staysText), { seed: 1, numRuns: 200 });
});
