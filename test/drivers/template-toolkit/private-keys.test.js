import { createTemplates } from 'anytemplate';
import { expect, test } from 'vitest';

const string =
  '[% _own = 1; row._set = 2; _own; row._set; _id; row._id; FOREACH [0]; loop._size; END %]';

test.each([
  [{}, ''],
  [{ PRIVATE: false }, '1234'],
])('with %j, names that start with an underscore give %j', (options, output) => {
  const type = 'template-toolkit';
  const views = createTemplates({ type, drivers: { [type]: options } });
  expect(views.fill({ string }, { _id: 3, row: { _id: 4 } })).toBe(output);
});
