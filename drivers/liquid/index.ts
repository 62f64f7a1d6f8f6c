// The package's main file is CommonJS, whose require() of Node's modules fails in an ES bundle.
// @ts-expect-error: the types are declared for the main file only.
import * as liquidjs from 'liquidjs/dist/liquid.node.mjs';
import type { DriverClass } from '../../src/core/driver-kit.js';
import LiquidDriver from './driver.js';

const Bundled: DriverClass = class extends LiquidDriver {
  static override readonly modules = { liquidjs };
};

export default Bundled;
