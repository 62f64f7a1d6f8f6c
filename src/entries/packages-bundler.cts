// `#packages` for esbuild, Vite and their like, which pass over an absent package in a `try`.
function bundled(name: string): unknown {
  try {
    if (name === 'acorn') return require('acorn');
    if (name === 'iconv-lite') return require('iconv-lite');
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
