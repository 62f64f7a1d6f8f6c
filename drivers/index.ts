interface BuiltInType {
  /** Those of its driver, so that a file's type can be told without loading any. */
  readonly extensions: readonly string[];
  /** The module whose default export turns its templates into the portable form. */
  readonly migrate?: string;
  /** Whether its engine is always installed, so that a bundle of the main entry can take it along. */
  readonly bringsEngine?: boolean;
  /** Its name in Perl's AnyTemplate. */
  readonly perlName?: string;
}

const HTML_TEMPLATE = 'html-template/migrate/index';

/** Each type has the folder of its name. They claim a file extension in this order. */
export const BUILT_IN_TYPES: Readonly<Record<string, BuiltInType>> = {
  native: { extensions: ['.html', '.tmpl'], migrate: HTML_TEMPLATE },
  handlebars: {
    bringsEngine: true,
    extensions: ['.hbs', '.handlebars'],
    migrate: 'handlebars/migrate/index',
  },
  mustache: { bringsEngine: true, extensions: ['.mustache'], migrate: 'mustache/migrate/index' },
  nunjucks: { bringsEngine: true, extensions: ['.njk'] },
  eta: { bringsEngine: true, extensions: ['.eta'] },
  ejs: { extensions: ['.ejs'] },
  liquid: { extensions: ['.liquid'] },
  pug: { extensions: ['.pug'] },
  'html-template': {
    extensions: ['.html', '.tmpl'],
    migrate: HTML_TEMPLATE,
    perlName: 'HTMLTemplate',
  },
  'html-template-expr': {
    extensions: ['.html', '.tmpl'],
    migrate: HTML_TEMPLATE,
    perlName: 'HTMLTemplateExpr',
  },
  'html-template-dot': {
    extensions: ['.html', '.tmpl'],
    migrate: HTML_TEMPLATE,
    perlName: 'HTMLTemplatePluggable',
  },
  petal: { extensions: ['.xhtml'], migrate: 'petal/migrate/index', perlName: 'Petal' },
  'template-toolkit': {
    extensions: ['.tmpl', '.tt', '.tt2', '.xhtml'],
    migrate: 'template-toolkit/migrate/index',
    perlName: 'TemplateToolkit',
  },
  'fill-in': { extensions: ['.fillin'], migrate: 'fill-in/migrate/index' },
  'template-fill': { extensions: ['.para'], migrate: 'template-fill/migrate/index' },
  'easy-template': { extensions: ['.easy'], migrate: 'easy-template/migrate/index' },
  dtemplate: { extensions: ['.dtmpl'], migrate: 'dtemplate/migrate/index' },
  'sqlite-work': { extensions: ['.sqlw'], migrate: 'sqlite-work/migrate' },
  'site-template': { extensions: ['.html', '.tmpl'], migrate: 'site-template/migrate/index' },
  placeholder: { extensions: ['.ph'], migrate: 'placeholder/migrate/index' },
};
