const TMPL = {
  print: '<TMPL_VAR v>',
  include: (name) => `<TMPL_INCLUDE ${name}>`,
  options: { max_includes: 0 },
};
const CURLY = { print: '{{v}}', include: (name) => `{{> ${name}}}` };

/** For each type, a template that prints the param `v`, and how it includes if it can. */
export const syntaxes = {
  native: TMPL,
  handlebars: CURLY,
  mustache: CURLY,
  nunjucks: { print: '{{ v }}', include: (name) => `{% include "${name}" %}` },
  eta: { print: '<%= it.v %>', include: (name) => `<%~ include("${name}") %>` },
  ejs: { print: '<%= v %>', include: (name) => `<%- include("${name}") %>` },
  liquid: { print: '{{ v }}', include: (name) => `{% include "${name}" %}` },
  pug: { print: '= v', include: (name) => `include ${name}\n` },
  'html-template': TMPL,
  'html-template-expr': TMPL,
  'html-template-dot': TMPL,
  petal: {
    print: '${v}',
    include: (name) => `<xi:include href="${name}"/>`,
    options: { max_includes: 1000 },
  },
  'template-toolkit': {
    print: '[% v %]',
    include: (name) => `[% INCLUDE "${name}" %]`,
    options: { RECURSION: 1 },
  },
  'fill-in': { print: '[[$v]]' },
  'template-fill': { print: '${v}' },
  'easy-template': { print: '[[v]]' },
  dtemplate: { print: '$v$' },
  'sqlite-work': { print: '{$v}' },
  'site-template': { print: '<t:var name=v/>' },
  placeholder: { print: '%%v%%' },
};
