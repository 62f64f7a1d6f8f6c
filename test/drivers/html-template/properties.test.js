import { TemplateError } from 'anytemplate';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALL_TYPES, viewsOf } from './support.js';

const RUNS = { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 400) };
const anyText = fc.string({ unit: 'binary' });

const STARTS = ['VAR ', 'VAR NAME="', 'VAR EXPR="', 'IF EXPR="', 'IF ', 'LOOP ', 'ELSE', 'ELSIF '];
const WORDS = ['a', 'rows', 'this', '1', '__last__', 'lc(', 'cgiapp_embed(', 'not ', 'DEFAULT='];
const SIGNS = [...' .,:()[]\'"`\\+-*/%<>!?=$é\n\u2028', '&&', '${', '*/', 'ESCAPE=JS'];
const joined = (parts, maxLength) => fc.array(parts, { maxLength }).map((list) => list.join(''));
const tag = fc
  .tuple(
    fc.constantFrom(...STARTS),
    joined(fc.oneof(fc.constantFrom(...WORDS), fc.constantFrom(...SIGNS)), 6),
    fc.constantFrom('">', '>', '"></TMPL_IF>', '></TMPL_LOOP>', ''),
  )
  .map((parts) => `<TMPL_${parts.join('')}`);

describe.each(ALL_TYPES)('%s', (type) => {
  const views = viewsOf(type, { die_on_bad_params: 0 });

  test('gives any text a template, or an error with a position', () => {
    const check = (string) => {
      try {
        expect(views.fill({ string }, { a: 'x', rows: [{ a: 1 }] })).toBeTypeOf('string');
      } catch (error) {
        expect(error).toBeInstanceOf(TemplateError);
        expect(error.line).toBeTypeOf('number');
        // These would come from the generated code, and not from the template.
        expect([SyntaxError, ReferenceError]).not.toContain(error.cause?.constructor);
      }
    };
    fc.assert(fc.property(joined(fc.oneof(tag, tag, anyText), 3), check), RUNS);
  });

  test('renders text without tags as itself', () => {
    const text = joined(fc.oneof(anyText, fc.constantFrom(...SIGNS, '<!--', '<TMPL')), 8);
    const check = (string) => expect(views.fill({ string: `.${string}` })).toBe(`.${string}`);
    const hasNoTags = (string) => !/tmpl_/i.test(string);
    fc.assert(
      fc.property(text.filter(hasNoTags), (string) => void check(string)),
      RUNS,
    );
  });

  test('lets no escaped param yield markup', () => {
    const string = '<TMPL_VAR v><TMPL_VAR v ESCAPE=JS><TMPL_VAR v ESCAPE=URL>';
    const isInert = (v) => !/[<>"']/.test(views.fill({ string }, { v }));
    fc.assert(fc.property(fc.oneof(anyText, fc.string()), isInert), RUNS);
  });

  test('gets through long runs that a quadratic parser would not', () => {
    const lax = viewsOf(type, { strict: 0 });
    const spaces = ' '.repeat(300_000);
    const runs = ['<', '<TMPL_VAR ', '<TMPL_VAR EXPR="', '<!-- '].map((run) => run.repeat(100_000));
    for (const string of [...runs, `<TMPL_VAR${spaces}a${spaces}b>`]) {
      expect(lax.fill({ string }) === string).toBe(true);
    }
  });
});
