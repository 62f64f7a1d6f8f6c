interface BuiltInType {
  /** The module whose default export turns its templates into the portable form. */
  readonly migrate?: string;
  /** Its name in Perl's AnyTemplate. */
  readonly perlName?: string;
}

const HTML_TEMPLATE = 'html-template/migrate/index';

/** Each type has the folder of its name. They claim a file extension in this order. */
export const BUILT_IN_TYPES: Readonly<Record<string, BuiltInType>> = {
  native: { migrate: HTML_TEMPLATE },
  handlebars: { migrate: 'handlebars/migrate/index' },
  mustache: { migrate: 'mustache/migrate/index' },
  nunjucks: {},
  eta: {},
  ejs: {},
  liquid: {},
  pug: {},
  'html-template': { migrate: HTML_TEMPLATE, perlName: 'HTMLTemplate' },
  'html-template-expr': { migrate: HTML_TEMPLATE, perlName: 'HTMLTemplateExpr' },
  'html-template-dot': { migrate: HTML_TEMPLATE, perlName: 'HTMLTemplatePluggable' },
  petal: { migrate: 'petal/migrate/index', perlName: 'Petal' },
  'template-toolkit': { migrate: 'template-toolkit/migrate/index', perlName: 'TemplateToolkit' },
  'fill-in': { migrate: 'fill-in/migrate/index' },
  'template-fill': { migrate: 'template-fill/migrate/index' },
  'easy-template': { migrate: 'easy-template/migrate/index' },
  dtemplate: { migrate: 'dtemplate/migrate/index' },
  'sqlite-work': { migrate: 'sqlite-work/migrate' },
  'site-template': { migrate: 'site-template/migrate/index' },
  placeholder: { migrate: 'placeholder/migrate/index' },
};
