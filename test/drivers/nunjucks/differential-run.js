import { createTemplates } from 'anytemplate';
import { configure, paramsFor } from './differential-app.js';
import { caseOf } from './differential-cases.js';

const FAILED = Symbol('failed');

function stockOutput(nunjucks, { files, options }, params) {
  const loader = {
    getSource: (path) => (path in files ? { src: files[path], path } : null),
    isRelative: (name) => name.startsWith('./'),
    resolve: (_, name) => name.slice(2),
  };
  const env = new nunjucks.Environment(loader, { ...options });
  configure(env, nunjucks.runtime);
  // A syntax error in an include would be thrown later, where nothing can catch it.
  for (const name of Object.keys(files)) env.getTemplate(name, true);
  return new Promise((resolve) => {
    // After a wait, stock Nunjucks throws an error at whoever calls it back.
    const guarded = (run) =>
      function (...args) {
        const done = args.pop();
        return run.call(this, ...args, (...outcome) => {
          try {
            done(...outcome);
          } catch {
            resolve(FAILED);
          }
        });
      };
    env.filters.later = guarded(env.filters.later);
    env.extensions.delay.run = guarded(env.extensions.delay.run);
    env.render('page', params, (error, text) => resolve(error ? FAILED : text));
  });
}

async function ownOutput(nunjucks, { files, options, waits }, params, config) {
  const own = { ...options, configure: (env) => configure(env, nunjucks.runtime) };
  const drivers = { nunjucks: own };
  const views = createTemplates({ type: 'nunjucks', sources: files, drivers, ...config });
  try {
    return await (waits ? views.fillAsync('page', params) : views.fill('page', params));
  } catch (error) {
    return error;
  }
}

/** Renders the cases on both sides. `config` must make the driver use the same `nunjucks`. */
export async function compare(nunjucks, firstSeed, count, config) {
  const result = { rendered: 0, failed: 0, differences: [] };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const one = caseOf(seed);
    const uninstall = one.isJinja ? nunjucks.installJinjaCompat() : undefined;
    const stock = await stockOutput(nunjucks, one, paramsFor(one));
    const own = await ownOutput(nunjucks, one, paramsFor(one), config);
    uninstall?.();
    if (stock === FAILED && own instanceof Error) result.failed++;
    else if (stock === own) result.rendered++;
    else result.differences.push({ seed, stock, own, ...one });
  }
  return result;
}
