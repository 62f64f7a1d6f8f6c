import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Each engine by itself, precompiled and with escaping on: from a source to a render function. */
export const bareEngines = {
  handlebars: (source, Handlebars = require('handlebars')) => Handlebars.compile(source),
  mustache(source, Mustache = require('mustache')) {
    Mustache.parse(source);
    return (params) => Mustache.render(source, params);
  },
  nunjucks(source, { Environment, Template } = require('nunjucks')) {
    const template = new Template(source, new Environment([]), undefined, true);
    return (params) => template.render(params);
  },
  eta(source, { Eta } = require('eta')) {
    const eta = new Eta();
    const template = eta.compile(source);
    return (params) => template.call(eta, params);
  },
  ejs: (source, ejs = require('ejs')) => ejs.compile(source),
  liquid(source, { Liquid } = require('liquidjs')) {
    const liquid = new Liquid({ outputEscape: 'escape' });
    const template = liquid.parse(source);
    return (params) => liquid.renderSync(template, params);
  },
  pug: (source, pug = require('pug')) => pug.compile(source),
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
