import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { add, modulo, multiply } from '../../dist/src/perl/arithmetic.js';
import { sprintf } from '../../dist/src/perl/sprintf.js';
import { isTrue, toText } from '../../dist/src/perl/values.js';

test.each([
  [0.1 + 0.7, '0.8'],
  [2 / 3, '0.666666666666667'],
  [0.00002, '2e-05'],
  [3e25, '3e+25'],
  [-Infinity, '-Inf'],
  [-0, '0'],
  [true, '1'],
  [false, ''],
])('%s prints as "%s"', (value, text) => {
  expect(toText(value)).toBe(text);
});

test("truth is Perl's", () => {
  expect([undefined, null, false, '', '0', 0].filter(isTrue)).toEqual([]);
  expect(['0.0', '00', ' ', {}, -1].every(isTrue)).toBe(true);
});

test('integers are exact to 64 bits, and have no negative zero', () => {
  expect(toText(add('9223372036854775807', 2))).toBe('9223372036854775809');
  expect(toText(multiply(2 ** 32, 2 ** 32))).toBe('1.84467440737096e+19');
  expect(multiply(0, -1)).toBe(0);
  expect(modulo(7.9, -3)).toBe(-2);
});

test.each([
  ['%.0f %.0f %.2f', [0.5, 1.5, -0.001], '0 2 -0.00'],
  ['%e %g', [1234.5, 1e6], '1.234500e+03 1e+06'],
  ['%x %#b', [-1, 5], 'ffffffffffffffff 0b101'],
  ['%*d|%-3s|%03d', [3, 7, '😀', -4], '  7|😀  |-04'],
  ['%2$s %s %s %s', ['a', 'b'], 'b a b '],
])('sprintf %s', (format, args, text) => {
  expect(sprintf(format, ...args)).toBe(text);
});

test('the value rules, which migrations copy, reach nothing of the core', () => {
  const names = ['escapes', 'expr-functions', 'expr-operators', 'native-values', 'steps'];
  const base = new URL('../../dist/drivers/html-template/runtime/', import.meta.url);
  const files = new Set(names.map((name) => new URL(`${name}.js`, base).href));
  for (const file of files) {
    const imports = readFileSync(new URL(file), 'utf8').matchAll(/ from '(.*)';/g);
    for (const [, path] of imports) files.add(new URL(path, file).href);
  }
  expect(files.size).toBeGreaterThan(names.length);
  const others = [...files].filter((file) => !/\/(?:runtime|perl)\/[\w-]+\.js$/.test(file));
  expect(others).toEqual([new URL('../../dist/config/values.js', import.meta.url).href]);
});
