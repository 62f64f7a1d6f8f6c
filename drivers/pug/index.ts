import modules from '#pug';
import type { DriverClass } from '../../src/core/driver-kit.js';
import PugDriver from './driver.js';

const Bundled: DriverClass = class extends PugDriver {
  static override readonly modules = modules;
};

export default Bundled;
