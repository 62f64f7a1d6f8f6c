// @ts-expect-error Only the package's main module has types.
import handlebars from 'handlebars/dist/cjs/handlebars.js';
import type { DriverClass } from '../../src/core/driver-kit.js';
import HandlebarsDriver from './driver.js';
import { HANDLEBARS_MODULE } from './engine.js';

const Bundled: DriverClass = class extends HandlebarsDriver {
  static override readonly modules = { [HANDLEBARS_MODULE]: handlebars };
};

export default Bundled;
