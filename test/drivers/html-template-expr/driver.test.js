import { expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';
import { choice, fillerOf, loopOver } from '../html-template/support.js';

const fill = fillerOf('html-template-expr', { escape: 'none' });
const evaluate = (expression, options, config) =>
  fill(`<TMPL_VAR EXPR="${expression}">`, { n: 6 }, { die_on_bad_params: 0, ...options }, config);

test.each([
  ['1 + n * 2', '14'],
  ['1 + (N * 2)', '13'],
  ['n > 5', '1'],
  ['n lt 10', ''],
  ["'' or n", '1'],
  ['n and 0', '0'],
  ['2.50', '2.50'],
  ['2.0 eq 2', ''],
  ["'4 figs' * 2", '8'],
  ['-8 % 5', '2'],
  ['9007199254740993 + 2', '9007199254740995'],
  ["'it\\'s'", "it\\'s"],
  ['int(n / 4)', '1'],
  ["sprintf('%.2f', (0 * -1))", '0.00'],
  ["substr('a😀bc', 1, 2)", '😀b'],
  ["defined(substr('ab', 3))", ''],
  ['defined(length(unset))', ''],
  ["hex('0xfF') + oct('0b101') + oct('17')", '275'],
  ["ucfirst(lc('ÉCOLE'))", 'École'],
  ['srand(42) * 0 + int(rand(1000))', '744'],
])('%s gives "%s"', (expression, output) => {
  expect(evaluate(expression)).toBe(output);
});

test.each([
  ['0 && (1 / 0)', 'division by zero'],
  ['sqrt(-4)', 'sqrt of -4'],
  ['LC(n)', 'no function or helper "LC"'],
  ['constructor(n)', 'no function or helper "constructor"'],
  ["sprintf('%d', n / 2)", 'needs parentheses'],
  ['!n', 'Expected a value'],
])('%s fails', (expression, reason) => {
  expect(() => evaluate(expression)).toThrow(reason);
});

test('a syntax error has the line and column of its place in the expression', () => {
  const error = failureOf(() => evaluate('n +\n 1 ? 2'));
  expect([error.line, error.column]).toEqual([2, 4]);
});

test('functions go before helpers, and both before the built-in ones', () => {
  const helpers = { uc: () => 'helper', lc: () => 'helper', sum: (a, b) => a + b };
  const options = { functions: { lc: () => 'function' } };
  const outputs = ['uc(1)', 'lc(1)', 'sum(n, 1)'].map((call) =>
    evaluate(call, options, { helpers }),
  );
  expect(outputs).toEqual(['helper', 'function', '7']);
});

test("a user's function may be given a list", () => {
  const functions = { count: (list) => list.length };
  expect(fill('<TMPL_VAR EXPR="count(rows)">', { rows: [1, 2] }, { functions })).toBe('2');
});

test('outer names are visible, a lone name is declared, and DEFAULT never applies', () => {
  const string = loopOver('rows', choice('EXPR="n > most"'));
  expect(fill(string, { most: 1, rows: [{ n: 1 }, { n: 2 }] })).toBe('FT');
  expect(fill('<TMPL_VAR ESCAPE=HTML EXPR="a"/>', { a: '<' })).toBe('&lt;');
  expect(fill('[<TMPL_VAR EXPR="a" DEFAULT="d">]')).toBe('[]');
});
