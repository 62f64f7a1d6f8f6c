import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { node, ROOT } from './support/command.js';

const CORE = ['config/', 'src/core/'];
const ENGINE = [...CORE, 'src/engine/'];
/** The API, and the two modules beside it that know the built-in drivers. */
const API = ['src/index.js', 'src/built-in.js', 'src/detect-type.js'];

/** What the files of each part may import, besides packages. The first part that fits counts. */
const ALLOWED = {
  'config/': ['config/'],
  'src/core/': CORE,
  'src/engine/': ENGINE,
  'drivers/': [...ENGINE, 'drivers/'],
  'src/adapters/': [...CORE, 'src/adapters/'],
  'src/testing/': [...CORE, ...API, 'src/testing/'],
  'src/migrate/': [...ENGINE, ...API, 'src/migrate/'],
  'src/cli/': [...CORE, ...API, 'src/migrate/', 'src/cli/'],
  'src/built-in.ts': ['drivers/index.js'],
  'src/': [...CORE, ...API],
};

const files = ['config', 'src', 'drivers'].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => posix.join(folder, name.replaceAll('\\', '/'))),
);

function importsOf(file) {
  const text = readFileSync(join(ROOT, file), 'utf8');
  return [...text.matchAll(/(?:^(?:import|export|\}) .*?from |\bimport\()'([^']+)'/gm)].map(
    ([, name]) => name,
  );
}

test('imports run one way', () => {
  const wrong = files.flatMap((file) => {
    const [, allowed] = Object.entries(ALLOWED).find(([part]) => file.startsWith(part));
    return importsOf(file)
      .filter((name) => name.startsWith('.'))
      .map((name) => posix.join(posix.dirname(file), name))
      .filter((path) => !allowed.some((part) => path.startsWith(part)))
      .map((path) => `${file} imports ${path}`);
  });
  expect(files.length).toBeGreaterThan(100);
  expect(wrong).toEqual([]);
});

test('the core imports no engine', () => {
  const packages = files
    .filter((file) => CORE.some((part) => file.startsWith(part)))
    .flatMap(importsOf)
    .filter((name) => !/^(?:\.|node:)/.test(name));
  expect([...new Set(packages)].sort()).toEqual(['iconv-lite', 'yaml', 'zod']);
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
