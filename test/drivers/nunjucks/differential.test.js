import { createRequire } from 'node:module';
import Nunjucks from 'anytemplate/drivers/nunjucks';
import stockNunjucks from 'nunjucks';
import { expect, test } from 'vitest';
import { compare } from './differential-run.js';
import { viewsOf } from './support.js';

const require = createRequire(import.meta.url);
const CASES = Number(process.env.DIFFERENTIAL_CASES ?? 80);

/** The driver over one copy of Nunjucks, with its code as it would stand in an ES module. */
function strictOver(nunjucks) {
  return class extends Nunjucks {
    static modules = { nunjucks };

    constructor(setup) {
      const makeFunction = (names, body) => setup.host.makeFunction(names, `"use strict";${body}`);
      super({ ...setup, host: { ...setup.host, makeFunction } });
    }
  };
}

test.each([
  ['nunjucks', 0, CASES],
  ['nunjucks/browser/nunjucks.js', 1_000_000, Math.ceil(CASES / 4)],
])(
  'random applications render as on stock %s',
  async (name, firstSeed, count) => {
    const nunjucks = require(name);
    const config = { customDrivers: [strictOver(nunjucks)] };
    const { rendered, differences } = await compare(nunjucks, firstSeed, count, config);
    expect(differences.slice(0, 2)).toEqual([]);
    expect(rendered).toBeGreaterThan(count * 0.6);
  },
  60_000 + CASES * 500,
);

test.each([
  ['', 'x'],
  ['{{ "" | trim }}', 'x'],
  ['{% include "empty" %}', 'x-'],
  ['{{ "" | now }}', '1x2-'],
  ['{% asyncEach b in [] %}{% endeach %}', '1x2-'],
])('the faults of a stock loop are kept just where it has them, after %j', (before, expected) => {
  const inner = '{% for b in list %}x{% else %}-{% endfor %}';
  const sources = {
    empty: '',
    name: '{{ a }}',
    page: `{% for a, list in rows %}${before}{% if a %}{% include "name" %}{% endif %}${inner}{% endfor %}`,
  };
  const params = { rows: [[1, [0]], [2]] };
  const configure = (env) => env.addFilter('now', (value, done) => done(null, value), true);
  const loader = { getSource: (path) => ({ src: sources[path], path }) };
  expect(configure(new stockNunjucks.Environment(loader)).render('page', params)).toBe(expected);
  expect(viewsOf(sources, { configure }).fill('page', params)).toBe(expected);
});
