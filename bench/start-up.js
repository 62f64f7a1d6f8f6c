// Prints the CPU time, in milliseconds, that this new process takes from import to first page.
// The page comes as an argument, so that no collection of the workloads' garbage is counted.
import { createRequire } from 'node:module';
import { bareEngines, throughFill } from './contenders.js';

const { type, isBare, by, source, params } = JSON.parse(process.argv[2]);
const bareName = type === 'liquid' ? 'liquidjs' : type;
const name = isBare ? bareName : 'anytemplate';

const start = process.cpuUsage();
const loaded = by === 'import' ? await import(name) : createRequire(import.meta.url)(name);
const render = isBare
  ? bareEngines[type](source, loaded.default ?? loaded)
  : throughFill(loaded, type, source);
render(params);
const { user, system } = process.cpuUsage(start);
console.log((user + system) / 1000);
