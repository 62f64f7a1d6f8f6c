import { createRequire } from 'node:module';
import HandlebarsDriver from 'anytemplate/drivers/handlebars';

const require = createRequire(import.meta.url);
const MODULE = 'handlebars/dist/cjs/handlebars.js';

export function driverOver(engine) {
  return class extends HandlebarsDriver {
    static modules = { [MODULE]: engine };
  };
}

/** The newest Handlebars in both the builds that the driver loads, and the oldest that it supports. */
export const versions = [
  MODULE,
  'handlebars/dist/handlebars.js',
  'handlebars-oldest/dist/cjs/handlebars.js',
].map((name) => {
  const engine = require(name);
  return { name, engine, driver: driverOver(engine) };
});
