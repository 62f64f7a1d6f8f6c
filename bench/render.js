// Times every contender on one workload, and prints the milliseconds that a render takes.
import assert from 'node:assert/strict';
import * as anytemplate from 'anytemplate';
import { Bench } from 'tinybench';
import { bareEngines, OWN_TYPES, sourceFor, throughFill } from './contenders.js';
import { median } from './measure.js';
import { normalize, workloads } from './workloads.js';

const ROUNDS = 15;
const MILLISECONDS_PER_TURN = 40;

const workload = workloads.find(({ name }) => name === process.argv[2]);
const { params, byHand } = workload;
const contenders = new Map([['hand-written', byHand]]);
for (const type of [...OWN_TYPES, ...Object.keys(bareEngines)]) {
  const source = sourceFor(type, workload);
  if (type in bareEngines) contenders.set(`bare ${type}`, bareEngines[type](source));
  contenders.set(type, throughFill(anytemplate, type, source));
}

for (const [name, render] of contenders) {
  assert.equal(normalize(render(params)), normalize(byHand(params)), `${name} gives other HTML`);
}

// A render of the greeting is shorter than a reading of the clock, so a sample is many of them.
const batch = workload.name === 'greeting' ? 1000 : 1;
const times = new Map([...contenders.keys()].map((name) => [name, []]));
let bytes = 0;
for (let round = -2; round < ROUNDS; round++) {
  const bench = new Bench({ time: MILLISECONDS_PER_TURN, iterations: 2, warmup: false });
  for (const [name, render] of round % 2 ? [...contenders].reverse() : contenders) {
    const run = () => {
      for (let count = 0; count < batch; count++) bytes += Buffer.byteLength(render(params));
    };
    bench.add(name, run, { async: false });
  }
  const tasks = bench.runSync();
  if (round < 0) continue;
  for (const { name, result } of tasks) times.get(name).push(result.latency.mean / batch);
}

assert.ok(bytes > 0);
console.log(
  JSON.stringify(Object.fromEntries([...times].map(([name, all]) => [name, median(all)]))),
);
