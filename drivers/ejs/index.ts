import { parse } from 'acorn';
import loadEjs from '#ejs';
import type { DriverClass } from '../../src/core/driver-kit.js';
import EjsDriver from './driver.js';

const Bundled: DriverClass = class extends EjsDriver {
  static override readonly modules = {
    get ejs(): unknown {
      return loadEjs();
    },
    acorn: { parse },
  };
};

export default Bundled;
