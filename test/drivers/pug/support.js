import { createRequire } from 'node:module';
import PugDriver from 'anytemplate/drivers/pug';

const require = createRequire(import.meta.url);

/** The oldest and the newest Pug, each with a driver that uses it. */
export const VERSIONS = ['pug-oldest', 'pug'].map((name) => {
  const pug = require(name);
  const driver = class extends PugDriver {
    static modules = { pug };
  };
  return { version: require(`${name}/package.json`).version, pug, driver };
});
