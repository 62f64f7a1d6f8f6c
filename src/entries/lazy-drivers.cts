// Only `require` is at once lazy, synchronous, and followed by bundlers and tracers.
// An `index` brings its engine along, so an engine that may be absent has its `driver` here.
const drivers: Readonly<Record<string, () => { default: unknown }>> = {
  native: () => require('../../drivers/native/driver.js'),
  handlebars: () => require('../../drivers/handlebars/index.js'),
  mustache: () => require('../../drivers/mustache/index.js'),
  nunjucks: () => require('../../drivers/nunjucks/index.js'),
  eta: () => require('../../drivers/eta/index.js'),
  ejs: () => require('../../drivers/ejs/driver.js'),
  liquid: () => require('../../drivers/liquid/driver.js'),
  pug: () => require('../../drivers/pug/driver.js'),
  'html-template': () => require('../../drivers/html-template/driver.js'),
  'html-template-expr': () => require('../../drivers/html-template-expr/driver.js'),
  'html-template-dot': () => require('../../drivers/html-template-dot/driver.js'),
  petal: () => require('../../drivers/petal/driver.js'),
  'template-toolkit': () => require('../../drivers/template-toolkit/driver.js'),
  'fill-in': () => require('../../drivers/fill-in/driver.js'),
  'template-fill': () => require('../../drivers/template-fill/driver.js'),
  'easy-template': () => require('../../drivers/easy-template/driver.js'),
  dtemplate: () => require('../../drivers/dtemplate/driver.js'),
  'sqlite-work': () => require('../../drivers/sqlite-work/driver.js'),
  'site-template': () => require('../../drivers/site-template/driver.js'),
  placeholder: () => require('../../drivers/placeholder/driver.js'),
};

export = drivers;
