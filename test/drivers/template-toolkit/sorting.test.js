import { createTemplates } from 'anytemplate';
import { expect, test } from 'vitest';

const views = createTemplates({ type: 'template-toolkit' });
const times = { 3: 5.2, 1: -1e9, 5: 4e11, 4: 1704412800, 2: 5.1 };
const posts = [3, 1, 5, 4, 2].map((n) => ({ n, kind: 'post', at: new Date(times[n] * 1000) }));
const params = {
  posts,
  dates: posts.map(({ at }) => at),
  byName: Object.fromEntries(posts.map(({ n, at }) => [`${9 - n}`, at])),
  numberOf: (date) => posts.find(({ at }) => +at === +date).n,
};

test.each(['sort', 'nsort'])('%s orders Dates by their time', (method) => {
  const string = `[% FOREACH p IN posts.${method}('at'); p.n; END %]
    [%- FOREACH p IN posts.${method}('kind', 'at'); p.n; END %]
    [%- FOREACH d IN dates.${method}; numberOf(d); END %] [% byName.${method}.join('') %]`;
  expect(views.fill({ string }, params)).toBe('123451234512345 87654');
});
