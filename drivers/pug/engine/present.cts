// `#pug` in a bundle for Node. A build does without the compiler, so it is loaded only when asked for.
const modules = {
  get pug(): unknown {
    try {
      return require('pug');
    } catch {
      // In an ES bundle Pug cannot require Node's own modules, so the host must find a copy.
      return undefined;
    }
  },
  get acorn(): unknown {
    return require('acorn');
  },
};

export = modules;
