import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Each engine by itself, precompiled and with escaping on: from a source to a render function. */
export const bareEngines = {
  handlebars: (source) => require('handlebars').compile(source),
  mustache(source) {
    const Mustache = require('mustache');
    Mustache.parse(source);
    return (params) => Mustache.render(source, params);
  },
  nunjucks(source) {
    const { Environment, Template } = require('nunjucks');
    const template = new Template(source, new Environment([]), undefined, true);
    return (params) => template.render(params);
  },
  eta(source) {
    const eta = new (require('eta').Eta)();
    const template = eta.compile(source);
    return (params) => template.call(eta, params);
  },
  ejs: (source) => require('ejs').compile(source),
  liquid(source) {
    const liquid = new (require('liquidjs').Liquid)({ outputEscape: 'escape' });
    const template = liquid.parse(source);
    return (params) => liquid.renderSync(template, params);
  },
  pug: (source) => require('pug').compile(source),
};

export const OWN_TYPES = ['native', 'html-template', 'template-toolkit'];

export function sourceFor(type, { sources }) {
  return sources[type === 'html-template' ? 'native' : type];
}

/** The same through the public `fill(name, params)`. */
export function throughFill({ createTemplates }, type, source) {
  const views = createTemplates({ type, reload: false, sources: { page: source } });
  return (params) => views.fill('page', params);
}
