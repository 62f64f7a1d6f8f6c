import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { isProxy } from 'node:util/types';
import { evaluate } from '../core/generated-code.js';
import { type Host, onceEach } from '../core/host.js';
import { asyncTrail } from './async-trail.js';
import { checkEncoding } from './decode.js';
import { NodeDisk, statIfExists } from './disk.js';
import { loadPackage } from './packages.js';

const ROOMY_HEAP = 160 * 2 ** 20;

function isMemoryShort(): boolean {
  // Loading this module brings all of Node's streams, which few pages are long enough to need.
  const { getHeapStatistics } = process.getBuiltinModule('node:v8');
  const { used_heap_size: used, heap_size_limit: most } = getHeapStatistics();
  return used > Math.min(ROOMY_HEAP, most / 6);
}

export const nodeHost: Host = {
  paths: path,
  trail: asyncTrail,
  pathOfUrl: (url) => fileURLToPath(url),
  environment: (name) => process.env[name],
  openDisk: (options) => new NodeDisk(options),
  modifiedAt: (file) => statIfExists(file)?.mtimeMs,
  checkEncoding,
  loadPackage,
  isMemoryShort,
  isProxy,
  makeFunction: evaluate,
  warn: onceEach((message) => process.emitWarning(message, 'AnytemplateWarning')),
};
