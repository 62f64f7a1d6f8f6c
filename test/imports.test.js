import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { node, ROOT } from './support/command.js';

/** Each may import only those before it. */
const LAYERS = [
  'config/',
  'src/core/',
  'src/perl/',
  'src/compiler/',
  'src/node/',
  'src/build/',
  'src/migrate/',
  'drivers/',
  'src/entries/',
  'src/adapters/',
  'src/testing/',
  'src/cli/',
];
const DRIVER_PARTS = 'index driver options engine parser compiler runtime api migrate'.split(' ');
const IMPORT = /^(?:import|export) (type )?(?:[^;']*? from )?'([^']+)'|\bimport\('([^']+)'/gm;

const files = ['config', 'src', 'drivers'].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => /\.c?ts$/.test(name))
    .map((name) => posix.join(folder, name.replaceAll('\\', '/'))),
);

const imports = files.flatMap((from) =>
  [...readFileSync(join(ROOT, from), 'utf8').matchAll(IMPORT)].map(([, type, fixed, dynamic]) => {
    const name = fixed ?? dynamic;
    const isOwn = name.startsWith('.');
    const to = isOwn ? posix.join(posix.dirname(from), name).replace(/\.js$/, '.ts') : name;
    return { from, to, isOwn, isType: type !== undefined };
  }),
);
const ownImports = imports.filter(({ isOwn }) => isOwn);

const shown = (list) => list.map(({ from, to }) => `${from} imports ${to}`);
const isInCore = (path) => /^(?:config|src\/core)\//.test(path);

/** The edges from whose end another way leads back to their start. */
function inCircles(edges) {
  const next = new Map();
  for (const { from, to } of edges) next.set(from, [...(next.get(from) ?? []), to]);
  return edges.filter(({ from, to }) => {
    const reached = new Set([to]);
    for (const one of reached) for (const other of next.get(one) ?? []) reached.add(other);
    return reached.has(from);
  });
}

/** An import as one between two neighbours: the entries of the deepest folder that has both ends. */
function betweenNeighbours({ from, to }) {
  const [start, end] = [from.split('/'), to.split('/')];
  const depth = start.findIndex((step, index) => step !== end[index]) + 1;
  return { from: start.slice(0, depth).join('/'), to: end.slice(0, depth).join('/') };
}

test('imports run one way through the layers', () => {
  const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(layer));
  expect(ownImports.length).toBeGreaterThan(1000);
  expect(files.filter((file) => layerOf(file) === -1)).toEqual([]);
  expect(shown(ownImports.filter(({ from, to }) => layerOf(from) < layerOf(to)))).toEqual([]);
});

test('no folder is part of a circle, even by types alone', () => {
  const edges = ownImports
    .filter(({ from, to }) => from.split('/')[0] === to.split('/')[0])
    .map(betweenNeighbours);
  const circles = inCircles(edges).filter(({ to }) => !to.endsWith('.ts'));
  expect([...new Set(shown(circles))]).toEqual([]);
});

test("the core's files form no circle, even by types alone", () => {
  expect(shown(inCircles(ownImports.filter(({ from }) => isInCore(from))))).toEqual([]);
});

test('other files call each other in a circle only inside a parser', () => {
  const circles = inCircles(ownImports.filter(({ isType }) => !isType));
  expect(shown(circles.filter(({ from }) => !from.includes('/parser/')))).toEqual([]);
});

test('the core imports nothing of Node, and no package but zod', () => {
  const packages = imports.filter(({ from, isOwn }) => isInCore(from) && !isOwn);
  expect([...new Set(packages.map(({ to }) => to.split('/')[0]))]).toEqual(['zod']);
});

test('a driver reaches the core through one module', () => {
  const intoCore = ownImports.filter(({ from, to }) => /^drivers\/.*\//.test(from) && isInCore(to));
  expect([...new Set(intoCore.map(({ to }) => to))]).toEqual(['src/core/driver-kit.ts']);
});

test('every driver has the same skeleton', () => {
  const types = readdirSync(join(ROOT, 'drivers')).filter(
    (name) => name !== 'shared' && name !== 'index.ts',
  );
  const faults = types.flatMap((type) => [
    ...readdirSync(join(ROOT, 'drivers', type))
      .filter((part) => !DRIVER_PARTS.includes(part.replace(/\.ts$/, '')))
      .map((part) => `${type} has ${part}`),
    ...['index.ts', 'driver.ts']
      .filter((part) => !existsSync(join(ROOT, 'drivers', type, part)))
      .map((part) => `${type} lacks ${part}`),
  ]);
  expect(types).toHaveLength(20);
  expect(faults).toEqual([]);
});

test('an engine is loaded when it is first used, and no other with it', () => {
  const script = `
    const loaded = () => [...new Set(Object.keys(require.cache).flatMap(
      (path) => /node_modules.([\\w-]+)/.exec(path)?.[1] ?? []))];
    const views = require('anytemplate').createTemplates({ type: 'mustache', drivers: { pug: {} } });
    const before = loaded();
    views.fill({ string: '' });
    console.log(JSON.stringify([before, loaded()]));`;
  const { stdout } = node(['--input-type=commonjs', '-e', script], { cwd: ROOT });
  expect(JSON.parse(stdout)).toEqual([[], ['mustache']]);
});
