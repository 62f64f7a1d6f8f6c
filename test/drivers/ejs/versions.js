import { createRequire } from 'node:module';
import EjsDriver from 'anytemplate/drivers/ejs';

const require = createRequire(import.meta.url);

export function driverWith(ejs) {
  return class extends EjsDriver {
    static modules = { ...EjsDriver.modules, ejs };
  };
}

export const VERSIONS = ['ejs', 'ejs-3', 'ejs-oldest'].map((name) => {
  const ejs = require(name);
  return { name, ejs, Driver: driverWith(ejs) };
});
