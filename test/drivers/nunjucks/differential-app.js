// The data and the plugins that the random templates use.
import { pairedTag } from './support.js';

class User {
  #name;
  tags = ['b', 'a'];

  constructor(name) {
    this.#name = name;
  }

  get name() {
    return this.#name;
  }

  get initials() {
    return this.#name.slice(0, 1);
  }

  greet(whom) {
    return `${this.#name} greets ${typeof whom}`;
  }
}

/** What a value is, deeply, in letters alone. */
function kindOf(value) {
  if (typeof value !== 'object' || value === null) return typeof value;
  return Object.entries(value).reduce((all, [key, item]) => all + key + kindOf(item), 'of');
}

export function paramsFor({ hasMarkup }) {
  const mark = hasMarkup ? `<&'">` : '';
  return {
    text: `Two${mark} words`,
    word: `word${mark}`,
    n: 3,
    zero: 0,
    yes: true,
    nothing: null,
    list: [3, 1, 2],
    set: new Set(['s', 't']),
    pairs: [
      ['k', 1],
      ['l', mark],
    ],
    rows: [
      { name: `Oak${mark}`, on: true, size: 2, tags: ['t'] },
      { name: 'elm', on: false, size: 5 },
    ],
    map: { one: 1, two: `two${mark}` },
    user: new User(`Ada${mark}`),
    describe: (...args) => kindOf(args),
  };
}

/** The plugins of the application, for either side. */
export function configure(env, { SafeString }) {
  env.addGlobal('site', { name: 'Site' });
  // These are what a macro sees that is imported without context.
  const shared = { ...paramsFor({}), text: 'Global', user: new User('Bo'), n: undefined };
  for (const [name, value] of Object.entries(shared)) env.addGlobal(name, value);
  env.addGlobal('kinds', (...args) => kindOf(args));
  env.addGlobal('remember', function (name, value) {
    this.ctx[name] = value;
  });
  env.addTest('short', (value) => typeof value === 'string' && value.length < 4);
  env.addFilter('twice', (value) => kindOf(value) + value + value);
  env.addFilter('seen', function (_, name) {
    return kindOf(this.ctx[name]) + kindOf(this.lookup(name));
  });
  env.addFilter('render', function (name) {
    return this.env.render(name, this.ctx);
  });
  env.addFilter('inline', function (text) {
    return env.renderString(text, this.getVariables());
  });
  env.addFilter('later', (value, done) => queueMicrotask(() => done(null, value)), true);
  const box = (_, ...args) => new SafeString(`[${args.pop()()}${kindOf(args)}]`);
  env.addExtension('box', pairedTag('box', 'CallExtension', box));
  const delay = (_, value, body, done) =>
    body((error, text) => queueMicrotask(() => done(error, `${kindOf(value)}${text}`)));
  env.addExtension('delay', pairedTag('delay', 'CallExtensionAsync', delay));
}
