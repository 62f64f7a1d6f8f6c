// Joins the modules that tsc has written into the few CommonJS files that Node loads.
import { chmodSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { tokenizer } from 'acorn';
import { build } from 'rolldown';
import { builtInTypes } from './entries.mjs';

const COMMAND = 'src/cli/main';
const READABLE = '\0readable';
/** As deep as src/entries, so that the paths which that folder requires late hold here too. */
const CHUNKS = 'src/chunks';

/** Each with what it imports, so that a first page needs few files. The rest is split by its users. */
const GROUPS = {
  core: /^src\/compiler\/runtime\/(?:members|size-guard)|^src\/core\/(?!driver-kit)|^src\/entries\/(?:main|core)|^\0/,
  zod: /\/node_modules\/zod\/|^config\/option-fields/,
  compiler:
    /^src\/compiler\/(?!flat|syntax-node)|^src\/perl\/(?:strings|sprintf|escape|printers|radix)/,
};

function pathInDist(id) {
  return id.startsWith('\0') ? id : relative('dist', id).replaceAll('\\', '/');
}

/** zod is worth shaking down, and the entities come only as an ES module. */
function isExternal(id, importer) {
  if (importer?.endsWith('.cjs')) return true;
  return /^(?![a-z]:[\\/])[@a-z]/i.test(id) && !/^(?:zod|character-entities-html4)\b/.test(id);
}

function offsetsOfImportMeta(code) {
  const tokens = [...tokenizer(code, { ecmaVersion: 'latest', sourceType: 'module' })];
  const isIt = ({ type, start }) => type.keyword && code.startsWith('import.meta', start);
  return tokens.filter(isIt).map(({ start }) => start);
}

/** `import.meta.url` stays that of the readable module, from which a migration copies helpers. */
const readableUrls = {
  name: 'readable-urls',
  resolveId: { filter: { id: /^\0readable$/ }, handler: (id) => id },
  load: {
    filter: { id: /^\0readable$/ },
    handler: () => `import { pathToFileURL } from 'node:url';
      export function readable(path) {
        const chunk = typeof __filename === 'string' && pathToFileURL(__filename);
        return chunk ? new URL('../../../' + path, chunk).href : undefined;
      }`,
  },
  transform: {
    filter: { code: 'import.meta' },
    handler(code, id) {
      const meta = `const import_meta = { url: readable(${JSON.stringify(pathInDist(id))}) };`;
      let changed = code;
      for (const at of offsetsOfImportMeta(code)) {
        changed = `${changed.slice(0, at)}import_meta${changed.slice(at + 'import_meta'.length)}`;
      }
      if (changed === code) return null;
      const head = `import { readable } from ${JSON.stringify(READABLE)}; ${meta} `;
      // No line moves, so the source map holds.
      return { code: changed.replace(/^(?:#!.*\n)?/, (line) => line + head), map: null };
    },
  },
};

const GETTER =
  /^Object\.defineProperty\(exports, ["']([\w$]+)["'], \{\s+enumerable: true,\s+get: function\(\) \{\s+return ([\w$]+);\s+\}\s+\}\);/gm;

/** Between chunks every export is a getter, which a render would call. Only a `let` needs one. */
const plainExports = {
  name: 'plain-exports',
  renderChunk(code) {
    const variables = new Set(Array.from(code.matchAll(/^let ([\w$]+)/gm), ([, name]) => name));
    const plain = (getter, name, local) =>
      variables.has(local) ? getter : `exports.${name} = ${local};`;
    return { code: code.replace(GETTER, plain), map: null };
  },
};

/** One character beyond ASCII doubles the size of a source in memory, and slows its parsing. */
const onlyAscii = {
  name: 'only-ascii',
  renderChunk(code) {
    const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return { code: code.replace(/[^\0-\x7f]/g, escaped), map: null };
  },
};

/** A third-party `index` is for bundlers. Under Node, the driver finds the application's engine. */
function sourceOf(module) {
  const path = resolve(`dist/${module}.js`);
  const bringsEngine =
    module.endsWith('/index') && /\bstatic modules\b/.test(readFileSync(path, 'utf8'));
  return bringsEngine ? resolve(path, '../driver.js') : path;
}

/** Gives the names that each of the modules exports. */
export async function writeChunks(publicModules) {
  const requiredLate = Object.entries(await builtInTypes()).flatMap(([type, { migrate }]) =>
    [`${type}/driver`, migrate].filter(Boolean).map((path) => `drivers/${path}`),
  );
  const modules = [...publicModules, ...requiredLate, COMMAND];
  const groups = Object.entries(GROUPS).map(([name, paths]) => ({
    name,
    test: (id) => paths.test(pathInDist(id)),
  }));
  const { output } = await build({
    input: Object.fromEntries(modules.map((module) => [module, sourceOf(module)])),
    platform: 'node',
    external: isExternal,
    makeAbsoluteExternalsRelative: false,
    resolve: { conditionNames: ['node', 'import'] },
    preserveEntrySignatures: 'strict',
    checks: { pluginTimings: false },
    plugins: [readableUrls, plainExports, onlyAscii],
    onLog: (level, log, handle) => handle(level === 'warn' ? 'error' : level, log),
    output: {
      dir: 'dist/cjs',
      format: 'cjs',
      exports: 'named',
      esModule: true,
      strict: true,
      chunkFileNames: `${CHUNKS}/[name].js`,
      // A migration finds a helper's declaration by the name of the function.
      keepNames: true,
      comments: false,
      sourcemap: true,
      sourcemapExcludeSources: true,
      codeSplitting: { groups },
    },
  });
  chmodSync(`dist/cjs/${COMMAND}.js`, 0o755);
  return new Map(
    output.filter(({ isEntry }) => isEntry).map(({ name, exports }) => [name, exports]),
  );
}
