import { expect, test } from 'vitest';
import { perlRegex, perlSplit } from '../../dist/src/perl/patterns.js';

test.each([
  ['b$', 'ab\n', 'b'],
  ['b\\z', 'ab\n', undefined],
  ['(?m)^b', 'a\rb', undefined],
  ['\\w+', 'Größe!', 'Größe'],
  ['\\bb', 'éb', undefined],
  ['a(?i)b(?-i:c)', 'aBC aBc', 'aBc'],
  ['(?x) a \\  b # c', 'a b', 'a b'],
  ['[[:alpha:]\\-]+', '1é-b', 'é-b'],
  ['[^\\W_]+', '_a1_', 'a1'],
  ['[]\\d-x]+', 'a]1-x', ']1-x'],
  ['{a}\\@\\x{65E5}', '{a}@日', '{a}@日'],
  ['(?<q>.)\\k<q>\\1', 'abbb', 'bbb'],
  ['id=\\K\\d+', '7 id=42', '42'],
  ['(?>a|ab)c', 'abc', undefined],
  ['a++a', 'aaa', undefined],
  ['(a)++(b)\\2\\g{-2}', 'aabba', 'aabba'],
  ['(?P<q>.)(?P=q)\\o{41}', 'abb!', 'bb!'],
  ['\\p{Greek}.', 'aλ\r', 'λ\r'],
])('/%s/ in %j finds %j', (pattern, text, found) => {
  expect(perlRegex(pattern).exec(text)?.[0]).toBe(found);
});

test.each(['(', '[a', 'a\\', '*a', 'a\\Gb', '\\Ga|b', '(a)\\2'])('/%s/ is refused', (pattern) => {
  expect(() => perlRegex(pattern)).toThrow(/^Bad pattern/);
});

test.each([
  [' a  b ', undefined, 0, ['a', 'b']],
  [',a,,', ',', 0, ['', 'a']],
  [',a,,', ',', -1, ['', 'a', '', '']],
  ['a1b2c', '(\\d)', 2, ['a', '1', 'b2c']],
  ['aabc', 'a\\K', 0, ['a', 'a', 'bc']],
  ['1a2B3', '(?|(a)|(B))', 0, ['1', 'a', '2', 'B', '3']],
  ['a😀', '', 0, ['a', '😀']],
  ['a\nb', '^', 0, ['a\n', 'b']],
])('split of %j at %j with the limit %i', (text, pattern, limit, fields) => {
  expect(perlSplit(text, pattern, limit)).toEqual(fields);
});
