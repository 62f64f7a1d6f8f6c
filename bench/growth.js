// Prints the time and memory of one contender at one size: `rows N` renders, `source N` compiles.
import * as anytemplate from 'anytemplate';
import { sourceFor, throughFill } from './contenders.js';
import { median } from './measure.js';
import { catalog, workloads } from './workloads.js';

const [type, what, size] = process.argv.slice(2);
const workload = workloads.find(({ name }) => name === 'catalog-100');

function job() {
  if (what === 'source') {
    const source = sourceFor(type, workload).repeat(Number(size));
    // Each text is new, so that V8 cannot reuse what it compiled before.
    return (round) => throughFill(anytemplate, type, source + round)({ title: '', items: [] });
  }
  const params = catalog(Number(size));
  const render =
    type === 'hand-written'
      ? workload.byHand
      : throughFill(anytemplate, type, sourceFor(type, workload));
  render(catalog(100));
  return () => render(params);
}

const run = job();
const times = [];
globalThis.gc();
const before = process.memoryUsage().rss;
for (let round = 0; round < 9; round++) {
  const start = performance.now();
  Buffer.byteLength(run(round));
  times.push(performance.now() - start);
  globalThis.gc();
}
const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20;
console.log(JSON.stringify({ milliseconds: median(times), megabytes }));
