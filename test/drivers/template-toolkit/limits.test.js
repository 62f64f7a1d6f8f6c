import { createTemplates, TemplateError } from 'anytemplate';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

const limits = { outputSize: 200_000, expansion: 10_000 };
const views = createTemplates({ type: 'template-toolkit', limits });

test.each([
  ['FOREACH i IN [1..999999999999]; END', 'outputSize'],
  ['s | repeat(999999999)', 'outputSize'],
  ["s | format('%999999999s')", 'outputSize'],
  ['s | indent(999999999)', 'outputSize'],
  ['WHILE 1; s = s _ s; END', 'outputSize'],
  ['WHILE 1; s = BLOCK; s; s; END; END', 'outputSize'],
  ["WHILE 1; s = s.replace('', s); END", 'outputSize'],
  ['WHILE 1; l = l.merge(l); END', 'outputSize'],
  ['WHILE 1; l.push([1..100000]); END', 'outputSize'],
  ['WHILE 1; l.push([1..900]); END', 'outputSize'],
  ['WHILE 1; l.push(s.repeat(50000)); END', 'outputSize'],
  ["s = '\\\\'; WHILE 1; s = s.squote; END", 'outputSize'],
  ["FOREACH [1..900]; TRY; THROW a 'b'; CATCH; 1; END; END", 'outputSize'],
  ['FOREACH [1..900]; TRY; INCLUDE gone; CATCH; 1; END; END', 'outputSize'],
  ['FOREACH i IN [1..5000]; h.$i = {}; END', 'outputSize'],
  ['l.999999999 = 1', 'outputSize'],
  ['l = [1..1000]; FOREACH l; FOREACH l; END; END', 'outputSize'],
  ['BLOCK b; INCLUDE b; END; INCLUDE b', 'includeDepth'],
  ['MACRO m(n) IF n < 40; m(n + 1); m(n + 1); END; m(0)', 'expansion'],
])('%s ends in a limit that TRY cannot catch', (code, limit) => {
  const string = `[% TRY; ${code}; CATCH; 'caught'; END %]`;
  expect(failureOf(() => views.fill({ string }, { s: 'ab', l: [1] })).limit).toBe(limit);
});

test.each(['(', '[', 'IF 1; ', 'a(', '!', 'a.', '1 + ', '${'])('deep nesting of %j', (opening) => {
  const string = `[% ${opening.repeat(5000)}1 %]`;
  expect(failureOf(() => views.load({ string })).limit).toBe('nesting');
});

test('chains of comparisons inside one another do not double the code without end', () => {
  const string = `[% ${'1 < ('.repeat(40)}1${') < 1'.repeat(40)} %]`;
  expect(failureOf(() => views.load({ string })).limit).toBe('nesting');
});

test('any text gives output, or a TemplateError with a position', () => {
  const words = `[% %] [%- -%] [%# ; IF ELSE END FOREACH IN BLOCK MACRO TRY CATCH SWITCH CASE USE
    INCLUDE WRAPPER NEXT RETURN TAGS META a l 1 0.5 'x' " $ \${ } { [ ] ( ) . .. , = | _ / ? : \\ #`;
  const word = fc.constantFrom(...words.split(/\s+/), '\n');
  const property = fc.property(fc.array(word, { maxLength: 8 }), fc.string(), (code, text) => {
    try {
      views.fill({ string: `[% ${code.join(' ')} %]${text}` }, { a: 'x', l: [1] });
    } catch (error) {
      expect(error).toBeInstanceOf(TemplateError);
      expect(error.line).toBeGreaterThan(0);
      expect(error.cause).not.toBeInstanceOf(TypeError);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 2000 });
});

test('text without tags renders as itself', () => {
  const text = fc.string({ unit: 'binary' }).filter((one) => !/\[%|^\uFEFF/.test(one));
  const property = fc.property(text, (string) => views.fill({ string }) === string);
  fc.assert(property, { seed: 6 });
});
