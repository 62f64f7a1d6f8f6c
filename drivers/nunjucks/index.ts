// biome-ignore-all assist/source/organizeImports: the first must run before Nunjucks does.
import { takeSelfBack } from './runtime/lend-self.js';
// The main module calls require() for Node's own modules, which an ES module bundle cannot do.
// @ts-expect-error This build has no types.
import nunjucks from 'nunjucks/browser/nunjucks.js';
import type { DriverClass } from '../../src/core/driver-kit.js';
import NunjucksDriver from './driver.js';

takeSelfBack();

const Bundled: DriverClass = class extends NunjucksDriver {
  static override readonly modules = { nunjucks };
};

export default Bundled;
