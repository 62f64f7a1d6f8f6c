// Prints how long a new process takes to import a contender and to render its first page.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { bareEngines, sourceFor, throughFill } from './contenders.js';
import { workloads } from './workloads.js';

const [type, isBare] = process.argv.slice(2);
const [greeting] = workloads;
const source = sourceFor(type, greeting);

const start = performance.now();
const anytemplate = isBare ? undefined : await import('anytemplate');
const imported = performance.now();
const loaded = Object.keys(createRequire(import.meta.url).cache);
assert.deepEqual(loaded, [], 'Importing the package must load no engine');
const render = isBare ? bareEngines[type](source) : throughFill(anytemplate, type, source);
render(greeting.params);
console.log(JSON.stringify({ import: imported - start, first: performance.now() - imported }));
