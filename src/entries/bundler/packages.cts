// `#packages` for esbuild, Vite and their like, which pass over an absent package in a `try`.
// The build gives this folder a package.json without peers. Vite before 8 would otherwise put in
// the place of an absent peer a module that throws as soon as the bundle starts.

/** It loads its tables at first use, and they need the `require` that is lent only for now. */
function iconvLite(): unknown {
  const iconv = require('iconv-lite');
  iconv.encodingExists('utf-8');
  return iconv;
}

function bundled(name: string): unknown {
  try {
    if (name === 'acorn') return require('acorn');
    if (name === 'iconv-lite') return iconvLite();
    if (name === 'ejs') return require('ejs');
    if (name === 'liquidjs') return require('liquidjs');
    if (name === 'pug') return require('pug');
  } catch (thrown) {
    // Bundlers tell of an absent package in many ways. This one is there, but may not run.
    if (thrown instanceof EvalError) throw thrown;
  }
  return undefined;
}

export = { bundled };
