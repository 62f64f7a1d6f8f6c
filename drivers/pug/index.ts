import { parse } from 'acorn';
import pug from 'pug';
import type { DriverClass } from '../../src/core/driver-kit.js';
import PugDriver from './driver.js';

const Bundled: DriverClass = class extends PugDriver {
  static override readonly modules = { pug, acorn: { parse } };
};

export default Bundled;
