// `npm run soak -- [--requests N] [--seconds N] [FRAMEWORK ...]`
// Gives each adapter rejecting, hanging and abandoned requests on loopback, streamed and not, and
// fails if a client sees the wrong thing, a rejection is unhandled, or memory is kept.
import { once } from 'node:events';
import { Agent, createServer } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { frameworks } from '../test/adapters/frameworks.js';
import { outcomeOf } from './soak/client.mjs';
import { CASES, Site } from './soak/site.mjs';

const CONCURRENCY = 24;
/** What is compiled and cached in the first requests is no leak. */
const WARM_UP = 3000;
/** The heap moves by a few hundred kB by itself, and a request that is kept weighs several kB. */
const ALLOWED_GROWTH = { bytes: 1_000_000, bytesPerRequest: 50 };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    requests: { type: 'string', default: '20000' },
    seconds: { type: 'string', default: '60' },
  },
});
const [requests, seconds] = [Number(values.requests), Number(values.seconds)];
const names = positionals.length > 0 ? positionals : Object.keys(frameworks);
if (![requests, seconds].every((limit) => Number.isFinite(limit) && limit > 0)) {
  throw new Error('--requests and --seconds must be positive numbers');
}
if (!names.every((name) => Object.hasOwn(frameworks, name))) {
  throw new Error(`The frameworks are: ${Object.keys(frameworks).join(', ')}`);
}

/** How often each fault was seen with the current framework. */
const faults = new Map();
let unhandled = 0;

function fault(text) {
  faults.set(text, (faults.get(text) ?? 0) + 1);
}

function onError(error) {
  if (!String(error?.message).includes('on purpose')) fault(`the application was told: ${error}`);
}

process.on('unhandledRejection', (error) => {
  unhandled++;
  fault(`unhandled rejection: ${error}`);
});
process.on('warning', (warning) => fault(`warning: ${warning.message}`));
// Hono's server tells of a late failure, and of some clients that leave, only on the console.
console.error = onError;
console.info = () => {};

async function settledHeap() {
  for (let round = 0; round < 4; round++) await delay(50).then(globalThis.gc);
  return process.memoryUsage().heapUsed;
}

/** Gives the number of requests that were made before the time was up. */
async function load(site, target, count) {
  const deadline = Date.now() + seconds * 1000;
  let made = 0;
  const client = async () => {
    while (made < count && Date.now() < deadline) {
      const index = made++ % CASES.length;
      const { name, expected, leaves } = CASES[index];
      const { path, hasStarted } = site.visit(index);
      const outcome = await outcomeOf({ ...target, path }, hasStarted, leaves);
      if (outcome !== expected) fault(`${name}: ${outcome.slice(0, 60)}`);
    }
  };
  await Promise.all(Array.from({ length: CONCURRENCY }, client));
  return made;
}

async function soak(name) {
  const site = new Site();
  const listener = await frameworks[name](site.templates, site.route, { onError });
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const agent = new Agent({ keepAlive: true });
  const target = { host: '127.0.0.1', port: server.address().port, agent };
  const quietHeap = () => {
    // An idle connection holds on to its last request.
    agent.destroy();
    return settledHeap();
  };
  await load(site, target, Math.min(WARM_UP, requests));
  const before = await quietHeap();
  const made = await load(site, target, requests);
  const growth = (await quietHeap()) - before;
  server.close();
  server.closeAllConnections();
  if (growth > ALLOWED_GROWTH.bytes + made * ALLOWED_GROWTH.bytesPerRequest) fault('the heap grew');
  if (site.running.size > 0) fault('components were never aborted');
  // Node and the frameworks keep the last few for reuse.
  if (site.kept > CONCURRENCY) fault('requests were kept');
  return [made, `${Math.round(growth / 1000)} kB`, site.kept, site.running.size, unhandled];
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
const head = ['requests', 'heap growth', 'requests kept', 'still running', 'unhandled rejections'];
printRow(['framework', ...head]);
printRow(Array(head.length + 1).fill('---'));
for (const name of names) {
  printRow([name, ...(await soak(name))]);
  for (const [text, count] of faults) console.log(`FAULT (${count} times): ${text}`);
  if (faults.size > 0) process.exitCode = 1;
  faults.clear();
  unhandled = 0;
}
