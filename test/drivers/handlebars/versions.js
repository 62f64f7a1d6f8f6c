import { createRequire } from 'node:module';
import HandlebarsDriver from 'anytemplate/drivers/handlebars';

const require = createRequire(import.meta.url);
const MODULE = 'handlebars/dist/cjs/handlebars.js';

export function driverOver(engine) {
  return class extends HandlebarsDriver {
    static modules = { [MODULE]: engine };
  };
}

/** The newest and the oldest Handlebars that the driver supports. */
export const versions = [MODULE, MODULE.replace('handlebars', 'handlebars-oldest')].map((name) => {
  const engine = require(name);
  return { version: engine.VERSION, engine, driver: driverOver(engine) };
});
