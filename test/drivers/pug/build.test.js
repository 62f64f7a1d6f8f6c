import { expect, test } from 'vitest';
import { builtOf, projectWith, runBuild } from '../../cli/build-support.js';
import { failureOf } from '../../support/files.js';

test('a build renders without the compiler, and never takes the code of another template', async () => {
  const page = 'extends /frame\nblock main\n  include part\n  +slot("a")\n    | x';
  const { viewsWith } = await builtOf({
    'anytemplate.config.js': `export default {
      type: 'pug',
      drivers: { pug: { filters: { loud: (text) => text.toUpperCase() } } },
    };`,
    'views/frame.pug': 'main\n  block main',
    'views/one/page.pug': page,
    'views/one/part.pug': 'a.k(class=package style={ top: 1 })&attributes({ id: 2 })= package',
    'views/two/page.pug': page,
    'views/two/part.pug': 'include:loud note.txt\n= a.b',
    'views/two/note.txt': 'note',
  });
  const views = viewsWith({});
  expect(views.fill('one/page', { package: '<' })).toBe(
    '<main><a class="k &lt;" style="top:1;" id="2">&lt;</a></main>',
  );
  expect(views.fill('two/page', { a: { b: 1 } })).toBe('<main>NOTE1</main>');
  expect(failureOf(() => views.fill('two/page'))).toMatchObject({
    file: '/views/two/part.pug',
    line: 2,
    chain: [{ name: 'part', line: 3 }],
  });

  expect(() => views.fill({ string: 'p new' })).toThrow('Build again');
  const pretty = viewsWith({ drivers: { pug: { pretty: true } } });
  expect(() => pretty.fill('frame')).toThrow('Build again');
});

test('a template that two configs compile differently cannot be built', () => {
  const folder = projectWith({
    'anytemplate.config.js': `const saying = (word) => ({ drivers: { pug: { filters: { say: () => word } } } });
      export default { type: 'pug', ...saying('a'), named: { other: saying('b') } };`,
    'views/page.pug': ':say x',
  });
  const { status, stderr } = runBuild(folder);
  expect([status, stderr]).toEqual([1, expect.stringContaining('compile it differently')]);
});
