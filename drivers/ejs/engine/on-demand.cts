// `#ejs` in a bundle for Node. The package makes code from a string as soon as it is loaded, which
// a process may forbid. A bundler puts off what is behind a `require` until that runs.
export = function loadEjs(): unknown {
  return require('./package.js').default;
};
