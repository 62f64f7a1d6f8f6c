// `#packages` under Node, which finds packages by itself. A file tracer has to be shown them.
// @vercel/nft evaluates the odd form of the optional ones, so it follows those that are installed,
// and does not warn of the others, as it does for a plain `require`.
function bundled(name: string): unknown {
  try {
    if (name === 'handlebars/dist/cjs/handlebars.js')
      return require('handlebars/dist/cjs/handlebars.js');
    if (name === 'mustache') return require('mustache');
    // For want of a traced copy of the application's. The main build asks for a file watcher.
    if (name === 'nunjucks') return require('nunjucks/browser/nunjucks.js');
    if (name === 'eta') return require('eta');
    if (name === 'acorn') return require('acorn');
    if (name === 'iconv-lite') return require('iconv-lite');
    // biome-ignore-start lint/complexity/noCommaOperator: see above
    if (name === 'ejs') return require(`${(0 as never, require.resolve)('ejs')}`);
    if (name === 'liquidjs') return require(`${(0 as never, require.resolve)('liquidjs')}`);
    if (name === 'pug') return require(`${(0 as never, require.resolve)('pug')}`);
    // biome-ignore-end lint/complexity/noCommaOperator: see above
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw thrown;
  }
  return undefined;
}

/** Loads a file of ours, by its path from this folder, and hides it from tracers. */
function ownFile(path: string): { default: unknown } {
  return require(path);
}

const packages: { bundled: typeof bundled; ownFile?: typeof ownFile } = { bundled, ownFile };

export = packages;
