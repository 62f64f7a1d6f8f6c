import { createRequire } from 'node:module';
import Nunjucks from 'anytemplate/drivers/nunjucks';
import { expect, test } from 'vitest';
import { compare } from './differential-run.js';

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
