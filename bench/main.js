// `npm run bench [site] [calls] [http] [render] [growth] [start-up]`. docs/performance.md has the method.
import { cpus } from 'node:os';
import { bareEngines, OWN_TYPES, sourceFor } from './contenders.js';
import { http } from './http.js';
import { inNewProcess, median } from './measure.js';
import { workloads } from './workloads.js';

/** V8 optimizes a little differently in each process. */
const PROCESSES = 3;
const START_UP_ROUNDS = 7;
const THIRD_PARTY = Object.keys(bareEngines);

function table(title, head, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(`\n${title}\n\n${[head, head.map(() => '---'), ...rows].map(line).join('\n')}`);
}

function goal(what, ratio, most) {
  return [what, ratio.toFixed(2), most.toFixed(2), ratio <= most ? 'met' : 'MISSED'];
}

/** The median, over some processes, of the ratio of two of the times that a script prints. */
function ratiosOf(script, ...args) {
  const runs = Array.from({ length: PROCESSES }, () => inNewProcess(script, ...args));
  return (a, b) => median(runs.map((times) => times[a] / times[b]));
}

const GOAL_HEAD = ['ratio', 'at most', ''];
const SITE_GOALS = {
  native: 1.15,
  'template-toolkit': 2,
  mustache: 2.5,
  nunjucks: 2.5,
  eta: 2.5,
  ejs: 2.5,
  pug: 1.5,
  liquid: 10,
};

/** An application has one engine or two, so each gets processes of its own. */
function site() {
  const stock = 'stock handlebars';
  const alone = (name) => ratiosOf('site-times.js', name)(name, 'hand-written');
  const [ours, theirs] = ['handlebars', stock].map(alone);
  const together = ratiosOf('site-times.js', 'handlebars', stock)('handlebars', stock);
  table(
    'The site page, as a ratio to hand-written JavaScript',
    ['type', ...GOAL_HEAD],
    [
      ...Object.entries(SITE_GOALS).map(([type, most]) => goal(type, alone(type), most)),
      ['handlebars', ours.toFixed(2), '', ''],
      [stock, theirs.toFixed(2), '', ''],
      goal('handlebars to stock, each in a process of its own', ours / theirs, 0.9),
      goal('handlebars to stock, in one process', together, 0.9),
    ],
  );
}

function calls() {
  const ratio = ratiosOf('call-times.js');
  table(
    'The greeting, as a ratio to fill(name, params)',
    ['call', ...GOAL_HEAD],
    [
      goal('load(name).param(params).output()', ratio('load', 'fill'), 2),
      goal('fillAsync(name, params)', ratio('fillAsync', 'fill'), 3),
      goal('fillAsync with app, locals and signal', ratio('request', 'fill'), 5),
      goal('fill with layout: false', ratio('layout', 'fill'), 5),
      goal('fill with another config key', ratio('escape', 'fill'), 5),
    ],
  );
}

function render() {
  const names = workloads.map(({ name }) => name);
  const runsOf = (page) => Array.from({ length: PROCESSES }, () => inNewProcess('render.js', page));
  const runs = Object.fromEntries(names.map((page) => [page, runsOf(page)]));
  const ratio = (page, a, b) => median(runs[page].map((times) => times[a] / times[b]));
  const row = (label, a, b) => [label, ...names.map((page) => ratio(page, a, b).toFixed(2))];
  const all = [...OWN_TYPES, ...THIRD_PARTY.map((type) => `bare ${type}`)];
  const microseconds = names.map(
    (page) => `${(median(runs[page].map((times) => times['hand-written'])) * 1000).toFixed(2)} µs`,
  );
  table(
    'Time as a ratio to hand-written JavaScript',
    ['contender', ...names],
    [['hand-written', ...microseconds], ...all.map((name) => row(name, name, 'hand-written'))],
  );
  table(
    'Time through fill() as a ratio to the bare engine',
    ['type', ...names],
    THIRD_PARTY.map((type) => row(type, type, `bare ${type}`)),
  );
  const against = (page, a, b, most) => goal(`${a} to ${b}, ${page}`, ratio(page, a, b), most);
  const worst = (page, most) => {
    const ratios = THIRD_PARTY.map((type) => ratio(page, type, `bare ${type}`));
    return goal(`the slowest driver to its bare engine, ${page}`, Math.max(...ratios), most);
  };
  table(
    'Goals',
    ['what', 'ratio', 'at most', ''],
    [
      ...['catalog-100', 'catalog-10000'].flatMap((page) => [
        against(page, 'native', 'hand-written', 1.15),
        against(page, 'native', 'bare eta', 1),
        against(page, 'native', 'bare pug', 1),
        against(page, 'html-template', 'native', 1.5),
      ]),
      against('catalog-100', 'template-toolkit', 'bare nunjucks', 0.5),
      worst('catalog-100', 1.05),
      worst('greeting', 1.5),
    ],
  );
}

function growth() {
  const row = (type, what, size) => {
    const [small, large] = [size, size * 10].map((one) =>
      inNewProcess('growth.js', type, what, one),
    );
    const cell = (key, unit) =>
      `${small[key].toFixed(1)} to ${large[key].toFixed(1)} ${unit} (×${(large[key] / small[key]).toFixed(1)})`;
    return [type, cell('milliseconds', 'ms'), cell('megabytes', 'MB')];
  };
  const head = ['contender', 'time', 'peak memory added'];
  table(
    'From 10,000 rows to 100,000',
    head,
    ['hand-written', ...OWN_TYPES].map((type) => row(type, 'rows', 10_000)),
  );
  table(
    'Compiling the catalog 100 times over, and 1,000',
    head,
    OWN_TYPES.map((type) => row(type, 'source', 100)),
  );
}

function startUp() {
  const [greeting] = workloads;
  const types = [...OWN_TYPES, ...THIRD_PARTY];
  const ways = ['import', 'require'];
  const least = new Map();
  const measure = (by, type, isBare) => {
    const page = { by, type, isBare, source: sourceFor(type, greeting), params: greeting.params };
    const name = `${by} ${isBare ? 'bare ' : ''}${type}`;
    const time = inNewProcess('start-up.js', JSON.stringify(page));
    least.set(name, Math.min(time, least.get(name) ?? time));
  };
  for (let round = 0; round < START_UP_ROUNDS; round++) {
    for (const by of ways) {
      for (const type of types) measure(by, type, false);
      for (const type of THIRD_PARTY) measure(by, type, true);
    }
  }
  const cells = (type) =>
    ways.flatMap((by) =>
      [type, `bare ${type}`].map((one) => least.get(`${by} ${one}`)?.toFixed(0)),
    );
  table(
    'CPU time from import to first page, in ms',
    ['type', ...ways.flatMap((by) => [`by ${by}`, 'bare engine'])],
    types.map((type) => [type, ...cells(type)]),
  );
  const against = (by, type, most) => {
    const ratio = least.get(`${by} ${type}`) / least.get(`${by} bare handlebars`);
    return goal(`${type} to bare handlebars, by ${by}`, ratio, most);
  };
  table(
    'Goals',
    ['what', 'ratio', 'at most', ''],
    ways.flatMap((by) => [against(by, 'handlebars', 1.5), against(by, 'native', 1)]),
  );
}

const parts = { site, calls, http, render, growth, 'start-up': startUp };
const asked = process.argv.slice(2);
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of asked.length > 0 ? asked : Object.keys(parts)) {
  if (!Object.hasOwn(parts, name))
    throw new Error(`The parts are: ${Object.keys(parts).join(', ')}`);
  await parts[name]();
}
