import { parse } from 'acorn';
import ejs from '#ejs';
import type { DriverClass } from '../../src/core/driver-kit.js';
import EjsDriver from './driver.js';

const Bundled: DriverClass = class extends EjsDriver {
  static override readonly modules = { ejs, acorn: { parse } };
};

export default Bundled;
