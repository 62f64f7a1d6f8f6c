// `#packages` for webpack, which warns of every absent package, so it is shown no optional engine.
function bundled(name: string): unknown {
  if (name === 'acorn') return require('acorn');
  return name === 'iconv-lite' ? require('iconv-lite') : undefined;
}

export = { bundled };
