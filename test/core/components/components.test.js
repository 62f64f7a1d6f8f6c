import { ComponentError, createTemplates } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { failureOf, viewsWith } from '../../support/files.js';

const embed = (name) => ({ string: `{{ embed("${name}") }}` });
const viewsOf = (config) => createTemplates({ type: 'nunjucks', ...config });

describe('a component', () => {
  test('gets the app through every embed, and its own page as containing', () => {
    const components = {
      outer: (context) => context.fill(embed('inner'), { level: 2 }),
      inner: ({ app, containing }) => `${app.user} ${containing.param('level')}`,
    };
    const options = { ...embed('outer'), app: { user: 'Ada' } };
    expect(viewsOf({ components }).fill(options, { level: 1 })).toBe('Ada 2');
  });

  test('may return a Template, of another engine too', () => {
    const load = (context) => context.load({ string: '{{x}}', type: 'mustache' }).param('x', '<');
    expect(viewsOf({ components: { load } }).fill(embed('load'))).toBe('&lt;');
  });

  test('finds its template through templateFilenameGenerator', () => {
    const views = viewsWith(
      { 'parts/cart.njk': '{{ count }}' },
      {
        type: 'nunjucks',
        templateFilenameGenerator: (name) => `parts/${name}`,
        components: { cart: (context) => context.fill({ count: 3 }) },
      },
    );
    expect(views.fill(embed('cart'))).toBe('3');
  });

  test('that is given for one load is in force below that load only', () => {
    const views = viewsOf({ components: { outer: (context) => context.fill(embed('own'), {}) } });
    expect(views.fill({ ...embed('outer'), components: { own: () => 'x' } })).toBe('x');
    expect(() => views.fill(embed('outer'))).toThrow(/no component "own"/);
  });

  test("inherits the options of its page's load", () => {
    const files = { 'cart.njk': 'usual', 'theme/cart.njk': '{{ "<" }}' };
    const views = viewsWith(files, {
      type: 'nunjucks',
      components: { cart: (context) => context.fill() },
    });
    expect(views.fill({ ...embed('cart'), addIncludePaths: 'theme', escape: 'none' })).toBe('<');
    expect(views.fill(embed('cart'))).toBe('usual');
  });

  test('can change the params of its page, in every render alike', () => {
    const rename = ({ containing }) => void containing.param('a', 'new');
    const sources = { page: '{{ embed("rename") }}{{ a }}' };
    const views = viewsOf({ reload: false, sources, components: { rename } });
    const params = Object.freeze({ a: 'old' });
    expect([views.fill('page', params), views.fill('page', params)]).toEqual(['new', 'new']);
  });

  test('is never something of Object.prototype', () => {
    expect(() => viewsOf().fill(embed('constructor'))).toThrow(ComponentError);
  });

  test('must return text', () => {
    const views = viewsOf({ components: { odd: () => ({}), none: () => null } });
    expect(() => views.fill(embed('odd'))).toThrow(/"odd" failed: it must return a string/);
    expect(views.fill(embed('none'))).toBe('');
  });

  test('that fails gives the chain of embeds, each with its place', () => {
    const cause = new Error('no database');
    const views = viewsWith(
      { 'page.njk': '\n{{ embed("cart") }}', 'cart.njk': '\n\n{{ embed("price") }}' },
      {
        type: 'nunjucks',
        components: {
          cart: (context) => context.fill(),
          price() {
            throw cause;
          },
        },
      },
    );
    const error = failureOf(() => views.fill('page'));
    expect(error).toMatchObject({ component: 'price', cause, line: 3, type: 'nunjucks' });
    expect(error.chain).toMatchObject([{ kind: 'embed', name: 'cart', line: 2 }]);
    expect(error.message).toMatch(
      /cart\.njk:3.*\n.*embed\("price"\)[\s\S]*"cart", from .*page\.njk:2/,
    );
  });

  test('that calls itself through the Templates is stopped too', () => {
    const views = viewsOf({ components: { again: () => views.fill(embed('again')) } });
    expect(failureOf(() => views.fill(embed('again'))).limit).toBe('embedDepth');
  });
});

test('forward runs another component as the current one, after forwardPrerun', () => {
  const seen = [];
  const views = viewsOf({
    sources: { second: 'second {{ n }}' },
    hooks: { forwardPrerun: ({ name }, args) => seen.push([name, ...args]) },
    components: {
      first: (context, n) => `${context.forward('second', n + 1)}, then ${context.name}`,
      second: (context, n) => context.fill({ n }),
    },
  });
  expect(views.forward('first', 1)).toBe('second 2, then first');
  expect(seen).toEqual([
    ['first', 1],
    ['second', 2],
  ]);
});

test('a componentHandler goes around every embed', () => {
  const views = viewsOf({
    components: { known: () => 'k' },
    componentHandler: ({ name }, _args, run) => (name === 'known' ? `[${run()}]` : name),
  });
  expect(views.fill(embed('known')) + views.fill(embed('other'))).toBe('[k]other');
});

describe('hooks', () => {
  test('load may change the paths and the starting params', () => {
    const views = viewsWith({ 'page.html': 'usual', 'dark/page.html': '<TMPL_VAR mood>' });
    views.addCallback('load', (event) => {
      event.includePaths.unshift(event.app.theme);
      event.params.mood = 'dim';
    });
    expect(views.fill({ file: 'page', app: { theme: 'dark' } })).toBe('dim');
    expect(views.fill({ file: 'page', app: { theme: 'none' } })).toBe('usual');
  });

  test('run in order, also when added after a page has been cached', () => {
    const views = viewsOf({ reload: false, sources: { page: '{{ a }}' } });
    expect(views.fill('page') + views.fill('page')).toBe('');
    views.addCallback('preProcess', (template) => template.param('a', 'x'));
    views.addCallback('postProcess', (_, output) => `${output}1`);
    views.addCallback('postProcess', (_, output) => `${output}2`);
    const given = {};
    expect([views.fill('page', given), given]).toEqual(['x12', {}]);
  });

  test('reach a template that was loaded before they were added', () => {
    const views = viewsOf();
    const pages = [views.load({ string: 'a' }), views.load({ string: 'b', escape: 'none' })];
    views.addCallback('postProcess', (_, output) => `${output}!`);
    expect(pages.map((page) => page.output())).toEqual(['a!', 'b!']);
  });

  test('that fail say which one did', () => {
    const views = viewsOf({ hooks: { preProcess: () => JSON.parse('{') } });
    expect(() => views.fill({ string: '' })).toThrow(/The preProcess hook failed/);
    expect(() => views.addCallback('pre', () => {})).toThrow(/hooks\.pre/);
  });
});
