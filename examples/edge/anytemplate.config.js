// Read by `anytemplate build`, which writes views.js. Functions are added in app.js.
export default {
  type: 'nunjucks',
  layout: 'site',
  layoutPaths: 'views/layouts',
  partialPaths: 'views/partials',
};
