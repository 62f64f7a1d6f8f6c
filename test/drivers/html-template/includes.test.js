import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failureOf, folderWith } from '../../support/files.js';
import { ALL_TYPES, viewsOf } from './support.js';

const include = (name) => `<TMPL_INCLUDE ${name}>`;

function fromSources(sources, options, type = 'html-template', config = {}) {
  return viewsOf(type, options, { sources, ...config });
}

describe('search order', () => {
  const files = {
    'views/sub/page.html': include('part.html'),
    'views/sub/part.html': 'beside',
    'views/part.html': 'views',
    'extra/part.html': 'extra',
    'root/part.html': 'root',
  };

  function outputWith(options, baseDir = folderWith(files)) {
    return viewsOf('html-template', options, { baseDir, includePaths: 'views' }).fill('sub/page');
  }

  test("is the including file's folder, path, and the include paths", () => {
    expect(outputWith({ path: 'extra' })).toBe('beside');
    expect(outputWith({ path: 'extra', search_path_on_include: 1 })).toBe('extra');
    expect(outputWith({ search_path_on_include: 1 })).toBe('views');
  });

  test('has HTML_TEMPLATE_ROOT before path', () => {
    const folder = folderWith(files);
    vi.stubEnv('HTML_TEMPLATE_ROOT', join(folder, 'root'));
    onTestFinished(() => vi.unstubAllEnvs());
    expect(outputWith({ path: 'extra', search_path_on_include: 1 }, folder)).toBe('root');
  });
});

test('options tolerate a missing include, and forbid any', () => {
  const sources = { page: `[${include('gone')}]` };
  expect(fromSources(sources, { die_on_missing_include: 0 }).fill('page')).toBe('[]');
  expect(() => fromSources(sources, { no_includes: 1 }).fill('page')).toThrow('no_includes');
});

test('filters rewrite each file, in order', () => {
  const filter = [
    (text) => text.replace(/\[(\w+)\]/g, '<TMPL_VAR $1>'),
    { format: 'array', sub: (lines) => lines.map((line) => `>${line}`) },
  ];
  const sources = { page: `[a]\n${include('part')}`, part: '[b]' };
  expect(fromSources(sources, { filter }).fill('page', { a: 1, b: 2 })).toBe('>1\n>>2');
  expect(() => fromSources(sources, { filter() {} }).fill('page')).toThrow('must return');
});

describe('a block that crosses the edge of a file', () => {
  const sources = {
    page: `${include('whole')}\n${include('end')}`,
    whole: `${include('start')}yes</TMPL_IF><TMPL_IF b>`,
    start: '\n\n<TMPL_IF a>',
    end: `b<TMPL_ELSE>${include('leaf')}</TMPL_IF>`,
    leaf: 'leaf',
    outer: include('page'),
  };

  test('renders, and splices only the includes that need it', () => {
    const page = fromSources(sources).load('outer');
    expect(page.output({ a: 1 })).toBe('\n\nyesleaf');
    const { body, splicedIncludes } = page.object.tree;
    expect(splicedIncludes.map(({ name }) => name)).toEqual(['start', 'whole', 'end']);
    expect(body).toMatchObject([{ kind: 'include', name: 'page' }]);
    expect(body[0].body.at(-1).otherwise).toMatchObject([{ kind: 'include', name: 'leaf' }]);
  });

  test('keeps the chain of an error', () => {
    const error = failureOf(() => fromSources(sources).fill('outer', { a: [] }));
    expect([error.file, error.line]).toEqual(['start', 3]);
    expect(error.chain.map(({ file }) => file)).toEqual(['whole', 'page', 'outer']);
  });
});

describe('limits', () => {
  function ladder(levels, width, leaf) {
    const rung = (_, level) => [`f${level}`, include(`f${level + 1}`).repeat(width)];
    return { ...Object.fromEntries(Array.from({ length: levels }, rung)), [`f${levels}`]: leaf };
  }

  test('max_includes counts depth, with the main file', () => {
    expect(fromSources(ladder(9, 1, 'x')).fill('f0')).toBe('x');
    expect(fromSources(ladder(1, 12, 'x')).fill('f0')).toHaveLength(12);
    expect(fromSources(ladder(30, 1, 'x'), { max_includes: 0 }).fill('f0')).toBe('x');
    expect(() => fromSources(ladder(10, 1, 'x')).fill('f0')).toThrow('max_includes (10)');
  });

  test('a file that was fine near the top is too deep further down', () => {
    const sources = { page: include('a') + include('b'), b: include('a'), a: include('c'), c: '' };
    const error = failureOf(() => fromSources(sources, { max_includes: 3 }).fill('page'));
    expect([error.limit, error.file]).toEqual(['includeDepth', 'a']);
  });

  test.each(ALL_TYPES)('%s stops a cycle, doubling includes and deep nesting', (type) => {
    const limitOf = (sources) =>
      failureOf(() => fromSources(sources, { max_includes: 0 }, type).fill('f0')).limit;
    expect(limitOf({ f0: include('f0') })).toBe('includeDepth');
    expect(limitOf(ladder(60, 2, ''))).toBe('expansion');
    expect(limitOf(ladder(60, 2, '<TMPL_VAR a>'.repeat(1000)))).toBe('sourceSize');
    expect(limitOf({ f0: '<TMPL_IF a>'.repeat(100_000) })).toBe('nesting');
  });

  test.each([
    ['native', `EXPR="${'('.repeat(50_000)}"`, 'nesting'],
    ['native', `EXPR="${'!'.repeat(50_000)}a"`, 'nesting'],
    ['native', `a${'.b'.repeat(700)}`, 'nesting'],
    ['native', `EXPR="sprintf('%2000000000d', 1)"`, 'outputSize'],
    ['html-template-expr', `EXPR="1${' + 1'.repeat(50_000)}"`, 'nesting'],
    ['html-template-dot', `NAME="${'a.b('.repeat(50_000)}"`, 'nesting'],
  ])('%s stops runaway expression %#', (type, subject, limit) => {
    const error = failureOf(() => viewsOf(type).fill({ string: `\n<TMPL_VAR ${subject}>` }));
    expect([error.limit, error.line]).toEqual([limit, 2]);
  });

  test('loops that multiply their output end at limits.outputSize', () => {
    const page = `${'<TMPL_LOOP r>'.repeat(12)}text${'</TMPL_LOOP>'.repeat(12)}`;
    const views = fromSources({ page }, {}, 'native', { limits: { outputSize: 10_000 } });
    expect(failureOf(() => views.fill('page', { r: Array(10).fill({}) })).limit).toBe('outputSize');
  });
});
