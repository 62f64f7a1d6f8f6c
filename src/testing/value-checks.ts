import assert from 'node:assert/strict';
import { safe } from '../entries/main.js';
import type { Check } from './workspace.js';

const MARKUP = '<b a "1">&';
const ESCAPED = '&lt;b a &quot;1&quot;&gt;&amp;';
const ITEMS = [{ name: 'a' }, { name: 'b' }];

/** Some engines leave `>` alone, which is safe. */
function withClosingEscaped(output: string): string {
  return output.replace('&quot;>', '&quot;&gt;');
}

class Person {
  readonly #name = 'Ada';

  get name(): string {
    return this.#name;
  }
}

export const valueChecks: Check[] = [
  {
    name: 'prints a param, from a file and from a string',
    run(space, { variable }) {
      const file = space.write('page', variable);
      const page = space.views().load('page');
      space.equal(page.output({ name: 'Größe 日本 😀' }), '<p>Größe 日本 😀</p>');
      space.equal(page.output({ name: 7 }), '<p>7</p>');
      assert.deepEqual([page.filename, page.source], [file, variable]);
      assert.equal(page.type, space.driver.type);
      assert.notEqual(page.object, undefined);
      space.equal(space.fill(variable, { name: 'Ada' }), '<p>Ada</p>');
    },
  },
  {
    name: 'escapes a param once',
    run(space, { variable }) {
      const output = space.fill(variable, { name: MARKUP });
      space.equal(withClosingEscaped(output), `<p>${ESCAPED}</p>`);
    },
  },
  {
    name: "escapes nothing with escape: 'none'",
    run(space, { variable }) {
      space.equal(space.fill(variable, { name: MARKUP }, { escape: 'none' }), `<p>${MARKUP}</p>`);
    },
  },
  {
    name: 'prints safe() values as they are',
    run(space, { variable }) {
      for (const mode of ['html', 'none'] as const) {
        const output = space.fill(variable, { name: safe(MARKUP) }, { escape: mode });
        space.equal(output, `<p>${MARKUP}</p>`);
      }
    },
  },
  {
    name: 'prints safe() values deep in the params as they are',
    needs: ['loop'],
    run(space, { loop }) {
      space.equal(space.fill(loop, { items: [{ name: safe('<br>') }] }), '<i><br></i>');
    },
  },
  {
    name: 'has a way not to escape',
    needs: ['raw'],
    run(space, { raw }) {
      space.equal(space.fill(raw, { name: MARKUP }), `<p>${MARKUP}</p>`);
    },
  },
  {
    name: 'does not run template syntax in a param',
    run(space, { variable }) {
      let calls = 0;
      const components = { card: () => String(++calls) };
      space.fill(variable, { name: space.embed }, { components });
      assert.equal(calls, 0);
    },
  },
  {
    name: 'takes one branch of a condition',
    needs: ['condition'],
    run(space, { condition }) {
      space.equal(space.fill(condition, { show: true }), '<b>yes</b>');
      space.equal(space.fill(condition, { show: false }), '<b>no</b>');
    },
  },
  {
    name: 'loops over frozen params',
    needs: ['loop'],
    run(space, { loop }) {
      space.write('page', loop);
      const views = space.views({ reload: false });
      const items = Object.freeze(ITEMS.map((item) => Object.freeze({ ...item })));
      space.equal(views.fill('page', Object.freeze({ items })), '<i>a</i><i>b</i>');
      space.equal(views.fill('page', Object.freeze({ items })), '<i>a</i><i>b</i>');
      space.equal(views.fill('page', { items: [] }), '');
    },
  },
  {
    name: 'reads the getters of params that are an instance of a class',
    run(space, { variable }) {
      space.equal(space.fill(variable, new Person()), '<p>Ada</p>');
    },
  },
  {
    name: 'follows a path, also through a getter of a class',
    needs: ['path'],
    run(space, { path }) {
      space.equal(space.fill(path, { user: { name: 'Bo' } }), '<p>Bo</p>');
      space.equal(space.fill(path, { user: new Person() }), '<p>Ada</p>');
    },
  },
  {
    name: 'takes no param as an option',
    run(space, { variable }) {
      const views = space.views();
      const locals = { layout: 'x', settings: { views: 'x' }, cache: true, filename: 'x' };
      space.equal(views.fill({ string: variable, locals }, { name: '<' }), '<p>&lt;</p>');
    },
  },
  {
    name: 'calls a shared helper, and escapes its result unless it is safe()',
    needs: ['helper'],
    run(space, { helper }) {
      const plain = { shout: (text: string) => `<${text}` };
      const trusted = { shout: (text: string) => safe(`<${text}>`) };
      space.equal(space.fill(helper, { name: 'a' }, { helpers: plain }), '<p>&lt;a</p>');
      space.equal(space.fill(helper, { name: 'a' }, { helpers: trusted }), '<p><a></p>');
    },
  },
  {
    name: 'shares no helpers between instances',
    needs: ['helper'],
    run(space, { helper }) {
      space.write('page', helper);
      const first = space.views({ helpers: { shout: () => 'one' } });
      const second = space.views({ helpers: { shout: () => 'two' } });
      const outputs = [first, second, first].map((views) => views.fill('page', { name: 'a' }));
      space.equal(outputs.join(''), '<p>one</p><p>two</p><p>one</p>');
    },
  },
  {
    name: 'copies the query in under the params, with associateQuery',
    run(space, { variable }) {
      const options = { string: variable, app: { query: { name: 'Ada', other: 'x' } } };
      const views = space.views({}, { associateQuery: true });
      space.equal(views.fill(options), '<p>Ada</p>');
      space.equal(views.fill(options, { name: 'Bo' }), '<p>Bo</p>');
    },
  },
];
