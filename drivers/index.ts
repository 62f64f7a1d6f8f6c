import { createRequire } from 'node:module';
import type { DriverClass } from '../src/core/driver.js';
import type { BuiltInDrivers } from '../src/core/registry.js';
import type { PortableDialect } from '../src/engine/portable/form.js';

/** Each type, and the module whose default export is its driver. */
const MODULES: Record<string, string> = {
  native: './html-template/native.js',
  handlebars: './handlebars.js',
  mustache: './mustache.js',
  nunjucks: './nunjucks.js',
  eta: './eta.js',
  ejs: './ejs.js',
  liquid: './liquid.js',
  pug: './pug.js',
  'html-template': './html-template/plain.js',
  'html-template-expr': './html-template/expr.js',
  'html-template-dot': './html-template/dot.js',
  petal: './petal/driver.js',
  'template-toolkit': './template-toolkit/driver.js',
  'fill-in': './fill-in/driver.js',
  'template-fill': './template-fill/driver.js',
  'easy-template': './easy-template/driver.js',
  dtemplate: './dtemplate/driver.js',
  'sqlite-work': './sqlite-work/driver.js',
  'site-template': './site-template/driver.js',
  placeholder: './placeholder/driver.js',
};

/** For each type that can be migrated, the module whose default export is its portable form. */
const PORTABLE_MODULES: Record<string, string> = {
  native: './html-template/portable/index.js',
  'html-template': './html-template/portable/index.js',
  'html-template-expr': './html-template/portable/index.js',
  'html-template-dot': './html-template/portable/index.js',
  handlebars: './handlebars/portable/index.js',
  mustache: './mustache/portable/index.js',
  petal: './petal/portable/index.js',
  'template-toolkit': './template-toolkit/portable/index.js',
  'fill-in': './fill-in/portable.js',
  'template-fill': './template-fill/portable/index.js',
  'easy-template': './easy-template/portable.js',
  dtemplate: './dtemplate/portable.js',
  'sqlite-work': './sqlite-work/portable.js',
  'site-template': './site-template/portable.js',
  placeholder: './placeholder/portable.js',
};

export const portableTypes: readonly string[] = Object.keys(PORTABLE_MODULES);

export function loadPortableDialect(type: string): PortableDialect {
  return createRequire(import.meta.url)(PORTABLE_MODULES[type] as string).default;
}

/** `load` is synchronous, so drivers come through Node's `require` of ES modules. */
function lazily(path: string): () => DriverClass {
  let driver: DriverClass | undefined;
  return () => {
    driver ??= createRequire(import.meta.url)(path).default as DriverClass;
    return driver;
  };
}

export const builtInDrivers: BuiltInDrivers = {
  defaultType: 'native',
  loaders: new Map(Object.entries(MODULES).map(([type, path]) => [type, lazily(path)])),
  aliases: new Map([
    ['HTMLTemplate', 'html-template'],
    ['HTMLTemplateExpr', 'html-template-expr'],
    ['HTMLTemplatePluggable', 'html-template-dot'],
    ['TemplateToolkit', 'template-toolkit'],
    ['Petal', 'petal'],
  ]),
};
