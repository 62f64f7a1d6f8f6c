import { createRequire } from 'node:module';
import type { DriverClass } from '../src/core/driver.js';
import type { BuiltInDrivers } from '../src/core/lookup/registry.js';
import type { PortableDialect } from '../src/migrate/portable/form.js';

/** Each type, and the module whose default export is its driver. */
const MODULES: Record<string, string> = {
  native: './native/driver.js',
  handlebars: './handlebars/driver.js',
  mustache: './mustache/driver.js',
  nunjucks: './nunjucks/driver.js',
  eta: './eta/driver.js',
  ejs: './ejs/driver.js',
  liquid: './liquid/driver.js',
  pug: './pug/driver.js',
  'html-template': './html-template/plain.js',
  'html-template-expr': './html-template-expr/driver.js',
  'html-template-dot': './html-template-dot/driver.js',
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
  native: './html-template/migrate/index.js',
  'html-template': './html-template/migrate/index.js',
  'html-template-expr': './html-template/migrate/index.js',
  'html-template-dot': './html-template/migrate/index.js',
  handlebars: './handlebars/migrate/index.js',
  mustache: './mustache/migrate/index.js',
  petal: './petal/migrate/index.js',
  'template-toolkit': './template-toolkit/migrate/index.js',
  'fill-in': './fill-in/migrate/index.js',
  'template-fill': './template-fill/migrate/index.js',
  'easy-template': './easy-template/migrate/index.js',
  dtemplate: './dtemplate/migrate/index.js',
  'sqlite-work': './sqlite-work/migrate.js',
  'site-template': './site-template/migrate/index.js',
  placeholder: './placeholder/migrate/index.js',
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
