import { parse } from 'acorn';
import { Eta } from 'eta/core';
import type { DriverClass } from '../../src/core/driver-kit.js';
import EtaDriver from './driver.js';

const Bundled: DriverClass = class extends EtaDriver {
  static override readonly modules = { eta: { Eta }, acorn: { parse } };
};

export default Bundled;
