import { basename } from 'node:path';
import { createTemplates } from 'anytemplate';
import { expect, onTestFinished, test } from 'vitest';
import { SiteMaker } from './differential-templates.js';
import { VERSIONS } from './support.js';

const CASES = Number(process.env.DIFFERENTIAL_CASES ?? 60);

const shout = (value) => `<${value}!>`;
const filters = { upper: (text) => text.toUpperCase() };

function params() {
  return {
    a: `<a href="x">R&D's</a>`,
    b: 'two',
    n: 2,
    zero: 0,
    yes: true,
    no: false,
    none: null,
    tag: 'h2',
    size: 9,
    package: 'box',
    list: ['<x>', 1, null],
    rows: [1, 2].map((id) => ({ id, name: `<${id}>` })),
    user: Object.defineProperty({ name: 'Ada & Co', class: 'k' }, 'greet', { value: shout }),
    day: new Date(0),
    money: { valueOf: () => 5, toString: () => '$5' },
  };
}

function outcome(render) {
  try {
    return { text: render() };
  } catch (error) {
    return { text: 'fails', error };
  }
}

test.each(VERSIONS)(
  'Pug $version renders generated sites as we do',
  ({ pug, driver }) => {
    // For Pug alone, a helper is a global.
    globalThis.shout = shout;
    onTestFinished(() => delete globalThis.shout);
    let rendered = 0;
    const first = driver === VERSIONS[0].driver ? 0 : 1;
    for (let seed = first; seed < 2 * CASES; seed += 2) {
      const { sources, options } = new SiteMaker(seed);
      const plugins = [{ read: (file) => Buffer.from(sources[basename(file)]) }];
      const theirs = outcome(() =>
        pug.compile(sources['page.pug'], { ...options, filters, plugins, filename: 'page.pug' })(
          params(),
        ),
      );
      const views = createTemplates({
        type: 'pug',
        customDrivers: [driver],
        sources,
        helpers: { shout: (value) => shout(value), size: String },
        drivers: { pug: { ...options, filters } },
      });
      const ours = outcome(() => views.fill('page', params()));
      const message = `seed ${seed}: ${JSON.stringify([sources, options])} ${ours.error ?? theirs.error}`;
      expect.soft(ours.text, message).toBe(theirs.text);
      if (!theirs.error) rendered++;
    }
    expect(rendered).toBeGreaterThan(CASES * 0.8);
  },
  60_000 + CASES * 500,
);
