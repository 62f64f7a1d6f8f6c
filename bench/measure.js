import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Bench } from 'tinybench';

const ROUNDS = 15;
const MILLISECONDS_PER_TURN = 40;

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** Runs a script of this folder in a process of its own, and gives the JSON that it prints. */
export function inNewProcess(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const output = execFileSync(process.execPath, ['--expose-gc', path, ...args]);
  return JSON.parse(output);
}

/** The milliseconds that each function takes to give its page. A sample is `batch` calls. */
export async function timeInTurns(contenders, batch) {
  const times = new Map([...contenders.keys()].map((name) => [name, []]));
  let bytes = 0;
  for (let round = -2; round < ROUNDS; round++) {
    const bench = new Bench({ time: MILLISECONDS_PER_TURN, iterations: 2, warmup: false });
    for (const [name, render] of round % 2 ? [...contenders].reverse() : contenders) {
      const run = () => {
        for (let count = 0; count < batch; count++) bytes += Buffer.byteLength(render());
      };
      const runAsync = async () => {
        for (let count = 0; count < batch; count++) bytes += Buffer.byteLength(await render());
      };
      const isAsync = typeof render() !== 'string';
      bench.add(name, isAsync ? runAsync : run, { async: isAsync });
    }
    const tasks = await bench.run();
    if (round < 0) continue;
    for (const { name, result } of tasks) times.get(name).push(result.latency.mean / batch);
  }
  assert.ok(bytes > 0);
  return Object.fromEntries([...times].map(([name, all]) => [name, median(all)]));
}
