import { setImmediate as nextTurn } from 'node:timers/promises';
import { createTemplates } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { syntaxes } from '../../support/syntaxes.js';

// An unhandled rejection fails the run by itself.

const down = () => nextTurn().then(() => Promise.reject(new Error('down')));
const unread = () => {
  throw new Error('was read');
};

describe.each(Object.entries(syntaxes))('%s', (type, { print }) => {
  const drivers = type.startsWith('html') ? { [type]: { die_on_bad_params: 0 } } : {};
  const config = { type, drivers, reload: false, sources: { page: print, frame: print } };
  const outputsOf = async (params, options) => {
    const views = createTemplates(config);
    const page = { file: 'page', ...options };
    const all = [
      views.fill(page, params),
      views.fill({ ...page, layout: 'frame' }, params),
      views.load(page).param(params).output(),
      await views.fillAsync(page, params),
    ];
    return [...new Set(all.map((text) => text.trim()))];
  };

  test('runs no getter that the template does not read', async () => {
    const params = Object.defineProperty({ v: 1 }, 'other', { get: unread, enumerable: true });
    expect(await outputsOf(params)).toEqual(['1']);
    expect(await outputsOf({}, { locals: params })).toEqual(['1']);
  });

  test("reads a class's getter, and a property that is not enumerable", async () => {
    class Model {
      get v() {
        return 1;
      }
    }
    expect(await outputsOf(new Model())).toEqual(['1']);
    expect(await outputsOf(Object.defineProperty({}, 'v', { value: 1 }))).toEqual(['1']);
  });

  test('reads a Proxy through its traps', async () => {
    const get = (_, key) => (key === 'v' ? 1 : undefined);
    expect(await outputsOf(new Proxy({ v: 0 }, { get }))).toEqual(['1']);
  });

  test('fails for a rejected local only if the template reads it', async () => {
    const views = createTemplates(config);
    const fill = (locals) => views.fillAsync({ file: 'page', locals });
    expect((await fill({ v: 1, other: down() })).trim()).toBe('1');
    await expect(fill({ v: down() })).rejects.toThrow(/"v" was rejected: down/);
  });
});

test('a Proxy answers for names that it does not list, until the params are cleared', () => {
  const proxy = new Proxy({}, { has: () => true, get: (_, key) => (key === 'v' ? 1 : undefined) });
  for (const type of ['native', 'mustache', 'template-toolkit']) {
    const page = createTemplates({ type }).load({ string: syntaxes[type].print });
    expect([page.output(proxy), page.clearParams().output()]).toEqual(['1', '']);
  }
});

test('the members of a class are listed by param(), and not by Object.keys', () => {
  class User {
    name = 'Ada';
    save() {}
  }
  const page = createTemplates().load({ string: '' }).param(new User());
  expect(page.param().sort()).toEqual(['name', 'save']);
  expect(Object.keys(page.getParamHash())).toEqual(['name']);
});

test('a preProcess hook finds the members of a class among the keys, and the engine does not', () => {
  class User {
    get fullName() {
      return 'Ada';
    }
  }
  const preProcess = (template) => {
    const params = template.getParamHash();
    for (const key of Object.keys(params)) template.param(key.toLowerCase(), params[key]);
  };
  const views = createTemplates({ type: 'eta', hooks: { preProcess } });
  expect(
    views.fill({ string: '<%= JSON.stringify(it.fullname) + Object.keys(it) %>' }, new User()),
  ).toBe('&quot;Ada&quot;fullname');
});

test('a getter that gives a promise is waited for, once the template reads it', async () => {
  let reads = 0;
  const params = {
    get user() {
      reads++;
      return nextTurn().then(() => ({ name: 'Ada' }));
    },
  };
  const components = { slow: () => nextTurn().then(() => 'c') };
  const sources = { frame: '[% slots.a %][% body %]' };
  const views = createTemplates({ type: 'template-toolkit', components, sources, layout: 'frame' });
  const string = '[% slot("a", 1) %][% CGIAPP.embed("slow") %][% TRY; user.name; CATCH; END %]';
  expect([await views.fillAsync({ string: 'x' }, params), reads]).toEqual(['x', 0]);
  expect([await views.fillAsync({ string }, params), reads]).toEqual(['1cAda', 1]);
});

test('a failed load leaves no promise unwatched, in a class, a Map or the locals', async () => {
  class Model {
    cart = down();
  }
  const views = createTemplates();
  for (const make of [() => new Model(), () => new Map([['cart', down()]])]) {
    await expect(views.fillAsync('gone', make())).rejects.toThrow(/not found/);
    expect(() => views.fill('gone', make())).toThrow(/not found/);
    await expect(views.fillAsync({ file: 7, locals: make() })).rejects.toThrow(/"file"/);
  }
  await nextTurn();
});
