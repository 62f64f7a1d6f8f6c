import { readdirSync, statSync } from 'node:fs';
import { writeChunks } from './chunks.mjs';
import { publicEntries, writeEntry, writeFile } from './entries.mjs';
import { writeLazyDrivers } from './lazy-drivers.mjs';

const WRITTEN_LAST = 'dist/cjs/package.json';

/** Makes dist/cjs and dist/entries of what tsc has written. */
export async function buildForNode() {
  await writeLazyDrivers();
  const entries = await publicEntries();
  const exportsOf = await writeChunks(entries.map(({ module }) => module));
  for (const entry of entries) writeEntry(entry, exportsOf.get(entry.module));
  const withoutPeers = { name: 'anytemplate-packages', sideEffects: false };
  writeFile('dist/src/entries/bundler/package.json', JSON.stringify(withoutPeers));
  for (const file of ['dist/types/package.json', WRITTEN_LAST]) {
    writeFile(file, '{ "type": "commonjs" }');
  }
}

/** Vitest's global set-up, so that after `tsc` alone no test runs on chunks that are stale. */
export async function setup() {
  const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const builtAt = changedAt(WRITTEN_LAST);
  const modules = ['dist/config', 'dist/src', 'dist/drivers'].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
  );
  if (modules.some((path) => changedAt(path) > builtAt)) await buildForNode();
}
