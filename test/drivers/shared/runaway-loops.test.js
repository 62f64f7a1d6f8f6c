import { execFileSync } from 'node:child_process';
import { createTemplates } from 'anytemplate';
import { expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

const thrice = (open, body, close = '') => open.repeat(3) + body + close.repeat(3);
const LOOPS = [
  ['native', thrice('<TMPL_LOOP list>', 'x', '</TMPL_LOOP>')],
  ['handlebars', thrice('{{#each @root.list}}', 'x', '{{/each}}')],
  ['handlebars', thrice('{{#@root.list}}', 'x', '{{/@root.list}}')],
  ['mustache', thrice('{{#list}}', 'x', '{{/list}}')],
  ['nunjucks', thrice('{% for item in list %}', 'x', '{% endfor %}')],
  ['nunjucks', `{% set a %}${thrice('{% for item in list %}', 'x', '{% endfor %}')}{% endset %}`],
  ['nunjucks', '{% for item in range(1000000000) %}x{% endfor %}'],
  ['eta', '<% while (true) { %>x<% } %>'],
  ['eta', thrice('<% it.list.forEach(() => { %>', 'x', '<% }) %>')],
  ['ejs', '<% while (true) { %>x<% } %>'],
  ['liquid', thrice('{% for item in list %}', 'x', '{% endfor %}')],
  ['pug', 'while true\n  | x'],
  ['pug', '- for (;;)\n  | x'],
  ['pug', 'each a in list\n  each b of list\n    each c in list\n      | x'],
];
const list = Array.from({ length: 3000 }, (_, index) => index);

test.each(LOOPS)('%s stops %j at the limit, and names the line', (type, loop) => {
  const views = createTemplates({ type, limits: { outputSize: 10_000 } });
  const error = failureOf(() => views.fill({ string: `\n${loop}` }, { list }));
  expect(error.limit).toBe('outputSize');
  expect(error.line).toBeGreaterThan(1);
});

test('output made of tiny pieces takes little more memory than its text', () => {
  // Left as a chain, five million pieces would not fit. Liquid takes too long over as many.
  const cases = [...new Map(LOOPS.toReversed())].filter(([type]) => type !== 'liquid');
  const script = `
    import { createTemplates } from 'anytemplate';
    const list = Array.from({ length: 3000 }, (_, index) => index);
    for (const [type, string] of ${JSON.stringify(cases)}) {
      try {
        createTemplates({ type, limits: { outputSize: 5_000_000 } }).fill({ string }, { list });
      } catch (error) {
        console.log(error.limit);
      }
    }`;
  const flags = ['--max-old-space-size=128', '--input-type=module', '--eval', script];
  const output = execFileSync(process.execPath, flags, { cwd: import.meta.dirname });
  expect(String(output)).toBe('outputSize\n'.repeat(cases.length));
}, 60_000);
