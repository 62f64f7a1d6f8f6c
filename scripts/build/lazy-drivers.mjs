import { builtInTypes, writeFile } from './entries.mjs';

/** Only a `require` of a fixed name is at once lazy, synchronous, and followed by bundlers and tracers. */
export async function writeLazyDrivers() {
  const lines = Object.entries(await builtInTypes()).map(([type, { bringsEngine }]) => {
    const part = bringsEngine ? 'index' : 'driver';
    return `  '${type}': () => require('../../drivers/${type}/${part}.js'),`;
  });
  const path = 'dist/src/entries/lazy-drivers.cjs';
  writeFile(path, '"use strict";', 'const drivers = {', lines, '};', 'module.exports = drivers;');
}
