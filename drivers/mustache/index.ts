import mustache from 'mustache';
import type { DriverClass } from '../../src/core/driver-kit.js';
import MustacheDriver from './driver.js';

const Bundled: DriverClass = class extends MustacheDriver {
  static override readonly modules = { mustache };
};

export default Bundled;
