import { createTemplates, listEngines } from 'anytemplate';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_TYPES } from '../../../dist/drivers/index.js';
import { failureOf } from '../../support/files.js';
import { syntaxes } from '../../support/syntaxes.js';

test('these tests know every type', () => {
  expect(Object.keys(syntaxes)).toEqual([...listEngines()].map(({ type }) => type));
});

describe.each(Object.entries(syntaxes))('%s', (type, { print, include, options = {} }) => {
  const viewsOf = (config) =>
    createTemplates({ type, escape: 'html', drivers: { [type]: options }, ...config });

  test('never lets an escaped param yield markup', () => {
    const page = viewsOf().load({ string: print });
    const piece = fc.oneof(fc.string(), fc.constantFrom('<', '"', '<b>', '&lt;', print, '\n'));
    const text = fc.array(piece).map((pieces) => pieces.join(''));
    const value = fc.oneof(
      text,
      text.map((html) => ({ html, val: html, toHTML: html, __html: html })),
    );
    const isText = (v) => !/[<"]/.test(page.output({ v }));
    fc.assert(fc.property(value, isText), { seed: 11, numRuns: 200 });
  });

  test('has an entry for anytemplate/core', async () => {
    const { default: driver } = await import(`anytemplate/drivers/${type}`);
    const core = await import('anytemplate/core');
    const views = core.createTemplates({ customDrivers: [driver], sources: { page: print } });
    expect([driver.type, views.fill('page', { v: 'Ada' }).trim()]).toEqual([type, 'Ada']);
  });

  test('names the limits on source and output', () => {
    const fill = (limits) => () =>
      viewsOf({ limits }).fill({ string: print }, { v: 'x'.repeat(50) });
    expect(failureOf(fill({ sourceSize: 2 })).message).toContain('limits.sourceSize');
    expect(failureOf(fill({ outputSize: 20 })).message).toContain('limits.outputSize');
  });

  test.runIf(include)('stops includes that double at every level', () => {
    const level = (number) => (number < 40 ? include(`t${number + 1}`).repeat(2) : 'x');
    const sources = (name) => level(Number(/\d+/.exec(name)[0]));
    const error = failureOf(() => viewsOf({ sources, reload: false }).fill('t0'));
    expect(error.message).toContain(`limits.${error.limit}`);
  });
});

test("the list of types has each driver's own extensions", async () => {
  for (const [type, { extensions }] of Object.entries(BUILT_IN_TYPES)) {
    const { default: driver } = await import(`anytemplate/drivers/${type}`);
    expect([type, extensions]).toEqual([type, driver.extensions]);
  }
});
