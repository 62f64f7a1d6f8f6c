// The CPU time that a server spends on a request for the site page. Each has a process of its own.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { Agent, get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { byHand, params, sources } from './site.js';
import { normalize } from './workloads.js';

const CONNECTIONS = 8;
const WARM_UP = 5000;
const ROUNDS = 10;
const REQUESTS_PER_ROUND = 1000;
const MOST_MILLISECONDS = 600_000;

/** Each server is compared with the first of its group. */
const GROUPS = [
  ['Fastify, @fastify/view', 'Fastify, anytemplate', 'Fastify, a fixed string'],
  [
    'Express, express-handlebars',
    'Express, anytemplate(app) with Handlebars',
    'Express, engine() with Handlebars',
  ],
  ['Express, EJS', 'Express, engine() with EJS'],
];
const GOALS = { 'Fastify, anytemplate': 0.9 };

function writeTemplates(folder) {
  const files = {
    // EJS has no layouts of its own.
    'whole.ejs': '<%- include("layout", { body: include("page") }) %>',
    'partials/nav.hbs': sources.handlebars.nav,
    'partials/card.hbs': sources.handlebars.card,
  };
  for (const [name, source] of Object.entries(sources.handlebars)) files[`${name}.hbs`] = source;
  for (const [name, source] of Object.entries(sources.ejs)) files[`${name}.ejs`] = source;
  mkdirSync(join(folder, 'partials'));
  for (const [name, source] of Object.entries(files)) writeFileSync(join(folder, name), source);
}

class Server {
  #agent = new Agent({ keepAlive: true });
  #child;
  #port;

  constructor(name, folder) {
    this.name = name;
    this.#child = fork(new URL('http/server.js', import.meta.url), [name, folder], {
      env: { ...process.env, NODE_ENV: 'production' },
      execArgv: [],
      timeout: MOST_MILLISECONDS,
    });
    this.#port = this.#answer();
  }

  async page() {
    const request = get({ host: '127.0.0.1', port: await this.#port, agent: this.#agent });
    const [response] = await once(request, 'response');
    assert.equal(response.statusCode, 200, `${this.name} has failed`);
    return response;
  }

  /** Makes so many requests, and gives the server's microseconds for one. */
  async measure(requests) {
    const before = await this.#cpuTime();
    const client = async () => {
      for (let made = 0; made < requests / CONNECTIONS; made++) {
        await once((await this.page()).resume(), 'end');
      }
    };
    await Promise.all(Array.from({ length: CONNECTIONS }, client));
    return ((await this.#cpuTime()) - before) / requests;
  }

  stop() {
    this.#agent.destroy();
    this.#child.kill();
  }

  #cpuTime() {
    this.#child.send('time');
    return this.#answer();
  }

  #answer() {
    return new Promise((resolve, reject) => {
      const fail = () => reject(new Error(`The server "${this.name}" has ended`));
      this.#child.once('exit', fail).once('message', (message) => {
        this.#child.off('exit', fail);
        resolve(message);
      });
    });
  }
}

/** The servers take turns, and each one's best round counts. */
async function compare(names, folder) {
  const servers = [];
  try {
    for (const name of names) {
      const server = new Server(name, folder);
      servers.push(server);
      const page = await text(await server.page());
      assert.equal(normalize(page), normalize(byHand(params)), `${name} gives other HTML`);
      await server.measure(WARM_UP);
    }
    const best = servers.map(() => Number.POSITIVE_INFINITY);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, server] of servers.entries()) {
        best[index] = Math.min(best[index], await server.measure(REQUESTS_PER_ROUND));
      }
    }
    return best;
  } finally {
    for (const server of servers) server.stop();
  }
}

function rowOf(name, time, ratio) {
  const most = GOALS[name];
  const goal = most ? `${most.toFixed(2)}: ${ratio <= most ? 'met' : 'MISSED'}` : '';
  return `| ${name} | ${time.toFixed(0)} µs | ${ratio.toFixed(2)} | ${goal} |`;
}

/** Prints the table. */
export async function http(groups = GROUPS) {
  const folder = mkdtempSync(join(tmpdir(), 'anytemplate-bench-'));
  try {
    writeTemplates(folder);
    console.log('\nServer CPU time for a request of the site page\n');
    console.log('| server | time | ratio to its stock engine | goal |\n| --- | --- | --- | --- |');
    for (const names of groups) {
      const times = await compare(names, folder);
      for (const [index, name] of names.entries()) {
        console.log(rowOf(name, times[index], times[index] / times[0]));
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
