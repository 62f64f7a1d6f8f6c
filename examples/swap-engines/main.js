import { createTemplates } from 'anytemplate';

const copiesById = new Map([
  [1, 4],
  [2, 1],
]);

const params = {
  shop: 'Quill & Ink',
  books: [
    { id: 1, title: 'Tides' },
    { id: 2, title: 'The <blink> Years' },
  ],
};

for (const type of ['native', 'handlebars', 'mustache', 'nunjucks', 'eta']) {
  const views = createTemplates({
    type, // the only thing that changes
    includePaths: [new URL('views', import.meta.url)],
    components: { stock: (context, id) => context.fill({ count: copiesById.get(id) }) },
  });
  console.log(`--- ${type}\n${views.fill('page', params)}`);
}
