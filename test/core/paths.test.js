import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import mustache from '../../dist/drivers/mustache/index.js';
import { hasExtension, slashPaths } from '../../dist/src/core/paths.js';
import { createTemplates } from '../../dist/src/entries/core-portable.js';
import { failureOf } from '../support/files.js';

const step = fc.constantFrom('a', 'b.x', '.', '..', '', '.c', 'd.');
const path = fc.array(step, { maxLength: 4 }).map((steps) => steps.join('/'));

test('the path rules without Node are those of POSIX', () => {
  const agrees = (first, second) => {
    const [from, to] = [first, second].map((one) => posix.resolve('/', one));
    expect(posix.resolve('/r/s', slashPaths.join(first, second))).toBe(
      posix.resolve('/r/s', posix.join(first, second)),
    );
    expect(slashPaths.resolve(first, second)).toBe(posix.resolve('/', first, second));
    expect(slashPaths.relative(from, to)).toBe(posix.relative(from, to));
    expect(slashPaths.dirname(from)).toBe(posix.dirname(from));
    expect(hasExtension(from)).toBe(posix.extname(from) !== '');
  };
  fc.assert(fc.property(path, path, agrees), { seed: 11, numRuns: 500 });
});

test('without Node, templates and their relative includes come from sources alone', () => {
  const sources = { 'shop/page': '{{> ../parts/name}}', 'parts/name': '{{name}}' };
  const views = createTemplates({ customDrivers: [mustache], sources });
  expect(views.fill('shop/page', { name: '<' })).toBe('&lt;');
  expect(failureOf(() => views.fill('package.json')).name).toBe('TemplateNotFoundError');
});
