// The files that `exports` gives to Node and to TypeScript. Both forms of an entry lead to the same
// CommonJS and the same declarations, so that a process, and a program, has one of each class.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';

export function writeFile(path, ...lines) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${lines.flat().join('\n')}\n`);
}

export async function builtInTypes() {
  return (await import('../../dist/drivers/index.js')).BUILT_IN_TYPES;
}

/** The name of each in dist/entries, and the path of its module, both without an extension. */
export async function publicEntries() {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const types = Object.keys(await builtInTypes());
  return Object.values(exports).flatMap(({ require, module }) => {
    if (!require) return [];
    const name = require.slice('./dist/entries/'.length, -'.cjs'.length);
    const path = (module.node ?? module).slice('./dist/'.length, -'.js'.length);
    return (name.includes('*') ? types : ['']).map((type) => ({
      name: name.replace('*', type),
      module: path.replace('*', type),
    }));
  });
}

function typeNamesIn(declarations) {
  const declared = declarations.matchAll(/^export (?:type|interface) (\w+)/gm);
  const listed = [...declarations.matchAll(/^export (type )?\{(.*)\}/gm)].flatMap(
    ([, areTypes, list]) => [...list.matchAll(areTypes ? /(\w+) *(?:,|$)/g : /\btype (\w+)/g)],
  );
  return [...declared, ...listed].map(([, name]) => name);
}

/** `require` gives the default export itself, which has all the exports as its properties. */
function writeCallable(file, { code, types }, declarations) {
  writeFile(
    `${file}.cjs`,
    `const entry = require('${code}');`,
    'module.exports = Object.assign(entry.default, { ...entry });',
  );
  writeFile(
    `${file}.d.cts`,
    `import entry = require('${types}');`,
    'declare const callable: typeof entry.default & typeof entry;',
    'declare namespace callable {',
    typeNamesIn(declarations).map((name) => `  export type ${name} = entry.${name};`),
    '}',
    'export = callable;',
  );
}

export function writeEntry({ name, module }, exported) {
  const file = `dist/entries/${name}`;
  const pathIn = (folder) => posix.relative(posix.dirname(file), `dist/${folder}/${module}.js`);
  const [code, types] = [pathIn('cjs'), pathIn('types')];
  const hasDefault = exported.includes('default');
  const declarations = [
    `export * from '${types}';`,
    hasDefault ? [`import entry = require('${types}');`, 'export default entry.default;'] : [],
  ].flat();
  writeFile(`${file}.d.mts`, declarations);
  writeFile(
    `${file}.mjs`,
    `import entry from '${code}';`,
    `export const { ${exported.filter((one) => one !== 'default').join(', ')} } = entry;`,
    hasDefault ? 'export default entry.default;' : [],
  );
  if (module.startsWith('src/adapters/')) {
    writeCallable(file, { code, types }, readFileSync(`dist/types/${module}.d.ts`, 'utf8'));
  } else {
    writeFile(
      `${file}.cjs`,
      `const entry = require('${code}');`,
      "Object.defineProperty(exports, '__esModule', { value: true });",
      exported.map((one) => `exports.${one} = entry.${one};`),
    );
    writeFile(`${file}.d.cts`, declarations);
  }
}
