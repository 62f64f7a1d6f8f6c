import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseData } from '../../dist/src/node/data-file.js';

const yaml = (text) => parseData({ file: 'd.yaml', text });
const json = (text) => parseData({ file: 'd.json', text });

test.each([
  ['9.50', 9.5],
  ['0.00', 0],
  ['+5', 5],
  ['.5', 0.5],
  ['1e3', 1000],
  ['0x1F', 31],
  ['-.inf', -Infinity],
  ['0.10000000000000001', 0.1],
  ['100.00000000000000000', 100],
  ['10000000000000000', 1e16],
  ['007', '007'],
  ['-01.5', '-01.5'],
  ['9007199254740993', '9007199254740993'],
  ['12345678901234567.89', '12345678901234567.89'],
  ['0xFFFFFFFFFFFFFFFF', '0xFFFFFFFFFFFFFFFF'],
  ['123e456', '123e456'],
  ['1e-400', '1e-400'],
])('YAML reads %s as %j', (typed, value) => {
  expect(yaml(`a: ${typed}`)).toEqual({ a: value });
});

test('every number that a program wrote is that number again', () => {
  const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (number) => {
    const text = JSON.stringify({ a: number });
    expect([json(text), yaml(text)]).toEqual([JSON.parse(text), JSON.parse(text)]);
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

test('a key stays as it was typed', () => {
  expect(yaml('1.10: a\n007: b')).toEqual({ '1.10': 'a', '007': 'b' });
});

test.each(['---\na: 1\n---\n', 'a: 1\n---\n# end\n', '---\n---\na: 1\n...\n'])(
  'empty documents do not count in %j',
  (text) => expect(yaml(text)).toEqual({ a: 1 }),
);

test('an anchor may be used by any number of rows, and be defined again', () => {
  const rows = Array.from({ length: 2000 }, (_, n) => `- {<<: *d, n: ${n}, tags: *t}`);
  const data = yaml(`d: &d {n: 0, c: EUR}\nt: &t [a]\nrows:\n${rows.join('\n')}\nu: &t 2\nv: *t`);
  expect([data.rows[1999], data.v]).toEqual([{ n: 1999, c: 'EUR', tags: ['a'] }, 2]);
});

test('an alias may point back to what holds it', () => {
  const { a } = yaml('a: &a {child: {parent: *a}}');
  expect(a.child.parent).toBe(a);
});

const doubling = (first, next) =>
  Array.from({ length: 40 }, (_, n) => `a${n}: &a${n} ${n ? next(`*a${n - 1}`) : first}`).join(
    '\n',
  );

test.each([
  [
    'lists of lists',
    doubling('x', (alias) => `[${alias}, ${alias}]`),
    /d\.yaml:\d+:\d+: The aliases/,
  ],
  ['merges of merges', doubling('{x: 1}', (alias) => `{<<: [${alias}, ${alias}]}`), /The aliases/],
  ['long text', `a: &a ${'x'.repeat(1e5)}\nb: [${Array(3000).fill('*a')}]`, /The aliases/],
  ['a second document', 'a: 1\n---\nb: 2', /d\.yaml:2:1: The data must be one YAML document/],
  ['a missing anchor', 'a: 1\nb: *c', /d\.yaml:2:4: .*No anchor "c"/],
  ['a no-break space', 'a:\u00a01\nb: 2', /d\.yaml:1:1: .*no-break space/],
])('YAML with %s is refused', (_, text, reason) => {
  expect(() => yaml(text)).toThrow(reason);
});
