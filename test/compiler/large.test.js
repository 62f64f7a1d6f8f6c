import { createTemplates } from 'anytemplate';
import { expect, test } from 'vitest';
import { failureOf } from '../support/files.js';

test('a long output keeps its order across chunks', () => {
  const string = '[<TMPL_LOOP rows>(<TMPL_LOOP cells><TMPL_VAR this>,</TMPL_LOOP>)</TMPL_LOOP>]';
  const cells = Array.from({ length: 9000 }, (_, index) => index);
  const row = `(${cells.join()},)`;
  expect(createTemplates().fill({ string }, { rows: [{ cells }, { cells }] })).toBe(
    `[${row}${row}]`,
  );
});

test('nested loops stop at the limit on output', () => {
  const string = '<TMPL_LOOP l><TMPL_LOOP l>x</TMPL_LOOP></TMPL_LOOP>';
  const views = createTemplates({ limits: { outputSize: 100_000 } });
  expect(failureOf(() => views.fill({ string }, { l: Array(100_000).fill({}) })).limit).toBe(
    'outputSize',
  );
});

test('a template of 30,000 loops fits the stack', () => {
  const string = '<TMPL_LOOP l><TMPL_VAR a DEFAULT=x></TMPL_LOOP>'.repeat(30_000);
  expect(createTemplates().fill({ string }, { l: [{}] })).toBe('x'.repeat(30_000));
});
