import { createRequire } from 'node:module';
import LiquidDriver from 'anytemplate/drivers/liquid';

const require = createRequire(import.meta.url);

/** The oldest and the newest LiquidJS, each with a driver that uses it. */
export const VERSIONS = ['liquidjs-oldest', 'liquidjs'].map((name) => {
  const liquidjs = require(name);
  const driver = class extends LiquidDriver {
    static modules = { liquidjs };
  };
  return { version: liquidjs.version, liquidjs, driver };
});
