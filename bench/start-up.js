// Prints the CPU time, in milliseconds, that this new process takes from import to first page.
// The page comes as an argument, so that no collection of the workloads' garbage is counted.
import { bareEngines, throughFill } from './contenders.js';

const { type, isBare, source, params } = JSON.parse(process.argv[2]);

const start = process.cpuUsage();
const render = isBare
  ? bareEngines[type](source)
  : throughFill(await import('anytemplate'), type, source);
render(params);
const { user, system } = process.cpuUsage(start);
console.log((user + system) / 1000);
