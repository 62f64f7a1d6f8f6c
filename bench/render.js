// Times every contender on one workload, and prints the milliseconds that a render takes.
import assert from 'node:assert/strict';
import * as anytemplate from 'anytemplate';
import { bareEngines, OWN_TYPES, sourceFor, throughFill } from './contenders.js';
import { timeInTurns } from './measure.js';
import { normalize, workloads } from './workloads.js';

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
const calls = new Map([...contenders].map(([name, render]) => [name, () => render(params)]));
console.log(JSON.stringify(await timeInTurns(calls, batch)));
