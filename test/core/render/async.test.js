import { setImmediate as nextTurn } from 'node:timers/promises';
import { ComponentError, createTemplates, TemplateError } from 'anytemplate';
import { describe, expect, test } from 'vitest';

const viewsOf = (components, config) =>
  createTemplates({ type: 'nunjucks', components, ...config });
const later = (text) => async () => {
  await nextTurn();
  return text;
};

/** A component that ends when the test says so. */
function gate() {
  const control = {};
  const result = new Promise((open, fail) => Object.assign(control, { open, fail }));
  control.component = (context) => {
    control.signal = context.signal;
    return result;
  };
  return control;
}

function readerOf(stream) {
  const reader = stream.getReader();
  const next = async () => new TextDecoder().decode((await reader.read()).value);
  return { next, cancel: () => reader.cancel() };
}

describe('outputAsync', () => {
  test('keeps concurrent renders of one template apart', async () => {
    const who = async (context) => {
      await nextTurn();
      return `${context.name}:${context.app}`;
    };
    const views = viewsOf({ who });
    const render = (app) =>
      views.fillAsync({ string: '{{ n }} {{ embed("who") }}', app }, { n: Promise.resolve(app) });
    expect(await Promise.all([1, 2].map(render))).toEqual(['1 who:1', '2 who:2']);
  });

  test('waits for an embed that is the argument of another', async () => {
    const views = viewsOf({ inner: later('in'), outer: (_, text) => String(text).toUpperCase() });
    expect(await views.fillAsync({ string: '{{ embed("outer", embed("inner")) }}' })).toBe('IN');
  });

  test("waits for the promised params of a component's template", async () => {
    const part = (context) => context.fill({ string: '{{ n }}' }, { n: later(7)() });
    expect(await viewsOf({ part }).fillAsync({ string: '[{{ embed("part") }}]' })).toBe('[7]');
  });

  test('gives postProcess whole text, for a component too', async () => {
    const part = (context) => context.fill({ string: 'b{{ embed("slow") }}' }, {});
    const hooks = { postProcess: (_, output) => `(${output.toUpperCase()})` };
    const views = viewsOf({ part, slow: later('c') }, { hooks });
    expect(await views.fillAsync({ string: 'a{{ embed("part") }}' })).toBe('(A(BC))');
  });

  test('indents a result as a Handlebars partial would have been', async () => {
    const sources = { page: '  {{> part}}\n', part: '{{embed "lines"}}\n' };
    const render = (lines) => viewsOf({ lines }, { type: 'handlebars', sources }).fillAsync('page');
    expect(await render(later('a\nb'))).toBe(await render(() => 'a\nb'));
  });

  test.each([
    ['nunjucks', '{{ embed("slow") | upper }}'],
    ['nunjucks', '{{ embed("slow") | length }}'],
    ['nunjucks', '{{ embed("slow") | replace("t", "x") }}'],
    ['nunjucks', '{% if embed("slow") %}yes{% endif %}'],
    ['handlebars', '{{shout (embed "slow")}}'],
    ['eta', '<%~ String(embed("slow")).toUpperCase() %>'],
    ['native', `<TMPL_VAR EXPR="embed('slow') || 'none'">`],
    ['nunjucks', '{{ embed(embed("slow")) }}'],
    ['native', `<TMPL_VAR EXPR="uc(embed('slow'))">`],
  ])('in %s refuses %s clearly', async (type, string) => {
    const views = viewsOf({ slow: later('text') }, { type, helpers: { shout: String } });
    await expect(views.fillAsync({ string })).rejects.toThrow(/async component/);
  });

  test('lets no unfinished text through that a component kept from another render', async () => {
    let kept;
    const cached = (context) => {
      kept ??= context.fill({ string: '{{ embed("slow") }}' }, {});
      return kept;
    };
    const views = viewsOf({ cached, slow: later('x') });
    const page = { string: '{{ embed("cached") }}' };
    expect(await views.fillAsync(page)).toBe('x');
    await expect(views.fillAsync(page)).rejects.toThrow(/kept from another render/);
    expect(() => views.fill(page)).toThrow(/kept from another render/);
  });

  test('names a rejected component and its chain, and leaves nothing unhandled', async () => {
    const [first, second] = [gate(), gate()];
    const outer = (context) => context.fill({ string: '{{ embed("first") }}' }, {});
    const views = viewsOf({ outer, first: first.component, second: second.component });
    const output = views.fillAsync({ string: '{{ embed("outer") }}{{ embed("second") }}' });
    const cause = new Error('down');
    first.fail(cause);
    const error = await output.catch((thrown) => thrown);
    second.fail(new Error('also down'));
    await nextTurn();
    expect(error).toBeInstanceOf(ComponentError);
    expect(error).toMatchObject({ component: 'first', cause, chain: [{ name: 'outer' }] });
  });

  test('hands its signal to components, and ends when that is aborted', async () => {
    const slow = gate();
    const controller = new AbortController();
    const options = { string: '{{ embed("slow") }}', signal: controller.signal };
    const output = viewsOf({ slow: slow.component }).fillAsync(options);
    controller.abort('enough');
    await expect(output).rejects.toMatchObject({ name: 'RenderError', cause: 'enough' });
    expect([slow.signal.aborted, slow.signal.reason]).toEqual([true, 'enough']);
  });

  test('gives a late failure the type, and the includes and layout around its tag', async () => {
    const sources = { page: '', frame: '{% include "part" %}', part: '{{ embed("down") }}' };
    const views = viewsOf(
      { down: () => Promise.reject(new Error('down')) },
      { sources, layout: 'frame' },
    );
    const chain = [
      { kind: 'include', name: 'part' },
      { kind: 'layout', name: 'frame' },
    ];
    await expect(views.fillAsync('page')).rejects.toMatchObject({
      type: 'nunjucks',
      file: 'part',
      chain,
    });
  });

  test.each([
    ['nunjucks', '{% if body %}[{{ body }}]{% endif %}'],
    ['handlebars', '{{#if body}}[{{body}}]{{/if}}'],
    ['native', '<TMPL_IF body>[<TMPL_VAR body>]</TMPL_IF>'],
  ])('lets a layout in %s test a body that has more than embeds', async (type, frame) => {
    const views = viewsOf({ slow: later('x') }, { type, sources: { frame }, layout: 'frame' });
    expect(await views.fillAsync({ string: '<p>{{ embed("slow") }}', type: 'nunjucks' })).toBe(
      '[<p>x]',
    );
  });

  test('lets a layout leave out a body that is still to come', async () => {
    const sources = { frame: '{% if user %}{{ body }}{% else %}Log in{% endif %}' };
    const views = viewsOf({ slow: later('x') }, { sources, layout: 'frame' });
    expect(await views.fillAsync({ string: '{{ embed("slow") }}' })).toBe('Log in');
  });

  test("lets a component recover from its own template's failure", async () => {
    const careful = (context) => {
      try {
        return context.fill({ string: '{{ embed("slow") }}{{ embed("gone") }}' }, {});
      } catch {
        return 'fallback';
      }
    };
    expect(
      await viewsOf({ careful, slow: later('x') }).fillAsync({ string: '{{ embed("careful") }}' }),
    ).toBe('fallback');
  });

  test('leaves no rejected param unhandled when the template is missing', async () => {
    const params = { rows: Promise.reject(new Error('down')) };
    await expect(viewsOf({}).fillAsync('gone', params)).rejects.toThrow(/not found/);
    await nextTurn();
  });

  test('stops a cycle that goes through the Templates after an await', async () => {
    const page = { string: '{{ embed("again") }}' };
    const views = viewsOf({ again: () => Promise.resolve().then(() => views.fillAsync(page)) });
    await expect(views.fillAsync(page)).rejects.toMatchObject({ limit: 'embedDepth' });
  });

  test('stops async embeds that double', async () => {
    const sources = { twice: '{{ embed("twice") }}{{ embed("twice") }}' };
    const views = viewsOf({ twice: async (context) => context.load() }, { sources });
    await expect(views.fillAsync('twice')).rejects.toMatchObject({ limit: 'expansion' });
  });

  test('stops a cycle of async embeds', async () => {
    const again = async (context) => context.fillAsync({ string: '{{ embed("again") }}' }, {});
    const output = viewsOf({ again }).fillAsync({ string: '{{ embed("again") }}' });
    await expect(output).rejects.toMatchObject({ limit: 'embedDepth' });
  });
});

test('output() says to use outputAsync for a param that is a promise', () => {
  const views = viewsOf({}, { reload: false, sources: { page: '{{ a }}' } });
  for (let round = 0; round < 2; round++) {
    const fill = () => views.fill('page', { a: Promise.reject(new Error('late')) });
    expect(fill).toThrow(/"a" is a promise.*outputAsync/);
  }
});

test('forwardAsync waits for a component, which forward cannot', async () => {
  const loud = async (context) => (await context.forwardAsync('slow')).toUpperCase();
  const views = viewsOf({ loud, slow: later('x') });
  expect(await views.forwardAsync('loud')).toBe('X');
  expect(() => views.forward('slow')).toThrow(/Use forwardAsync/);
});

describe('stream', () => {
  const string = 'head {{ embed("first") }} middle {{ embed("second") }} tail';

  test('sends what precedes a slow component at once, and the rest in order', async () => {
    const [first, second] = [gate(), gate()];
    const sources = { frame: '<main>{{ body }}</main>' };
    const components = { first: first.component, second: second.component };
    const page = viewsOf(components, { sources, layout: 'frame' }).load({ string });
    const { next } = readerOf(page.stream());
    expect(await next()).toBe('<main>head ');
    second.open('2');
    first.open('1');
    const rest = [await next(), await next(), await next(), await next()];
    expect(rest).toEqual(['1', ' middle ', '2', ' tail</main>']);
  });

  test('aborts the signal when it is cancelled', async () => {
    const slow = gate();
    const page = viewsOf({ first: slow.component, second: later('') }).load({ string });
    const { next, cancel } = readerOf(page.stream());
    await next();
    expect(slow.signal.aborted).toBe(false);
    await cancel();
    expect(slow.signal.aborted).toBe(true);
  });

  test('fails where the component was, after what precedes it', async () => {
    const broken = () => Promise.reject(new Error('down'));
    const { next } = readerOf(viewsOf({ first: broken, second: broken }).load({ string }).stream());
    expect(await next()).toBe('head ');
    await expect(next()).rejects.toBeInstanceOf(TemplateError);
  });

  test('sends one chunk under a postProcess hook', async () => {
    const hooks = { postProcess: (_, output) => output.toUpperCase() };
    const page = viewsOf({ first: later('a'), second: later('b') }, { hooks }).load({ string });
    expect(await readerOf(page.stream()).next()).toBe('HEAD A MIDDLE B TAIL');
  });
});
