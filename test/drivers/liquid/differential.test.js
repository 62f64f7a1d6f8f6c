import { createTemplates } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { SiteMaker } from './differential-templates.js';
import { VERSIONS } from './support.js';

const CASES = Number(process.env.DIFFERENTIAL_CASES ?? 100);

function pluginFor({ Tag }) {
  class Around extends Tag {
    constructor(token, rest, liquid, parser) {
      super(token, rest, liquid);
      this.templates = [];
      const stream = parser.parseStream(rest);
      stream.on('tag:endaround', () => stream.stop());
      stream.on('template', (template) => this.templates.push(template)).start();
    }

    *render(context) {
      if (!context.sync) yield Promise.resolve();
      return `[${yield* this.liquid.renderer.renderTemplates(this.templates, context)}]`;
    }
  }
  return function () {
    this.registerFilter('loud', { raw: true, handler: (value) => `${typeof value}!` });
    this.registerFilter('twice', (value) => [value, value].flat().map((item) => typeof item));
    this.registerFilter('slowly', async (value) => value);
    this.registerFilter('liquify', (text, x) => this.parseAndRenderSync(text, { x }));
    this.registerTag('show', {
      render: (context, _, { of }) => typeof of + typeof context.getAll().c,
    });
    this.registerTag('around', Around);
  };
}

function paramsFor({ Drop }, waits) {
  class Product extends Drop {
    title() {
      return 'Nuts & <bolts>';
    }
    liquidMethodMissing(key) {
      return `${key}?`;
    }
  }
  return {
    a: `<a href="x">R&D's</a>`,
    b: ' one, two &amp; a\nthree ',
    n: 2,
    zero: 0,
    yes: true,
    no: false,
    none: null,
    key: 'name',
    count: 4,
    list: ['<x>', 'a', 3, 'a', null],
    rows: [1, 2, 3].map((id) => ({ id, name: `<${id % 2}>`, tags: ['a', `${id}`] })),
    user: { name: 'Ada & Co', greet: () => '<hi>' },
    drop: new Product(),
    wrapped: { toLiquid: () => ({ inner: '"in"' }) },
    day: new Date(Date.UTC(2020, 1, 3)),
    later: { value: waits ? Promise.resolve('<later>') : '<now>' },
  };
}

const ENTITIES = { amp: '&', lt: '<', gt: '>', '#34': '"', '#39': "'" };

/** The text, however many times it has been escaped. */
function unescaped(html) {
  const text = html.replace(/&(amp|lt|gt|#34|#39);/g, (_, name) => ENTITIES[name]);
  return text === html ? text : unescaped(text);
}

async function outcome(render) {
  try {
    return { text: await render() };
  } catch (error) {
    return { error };
  }
}

async function compare({ liquidjs, driver }, seed, mode, waits) {
  const site = new SiteMaker(seed, liquidjs, waits);
  const { sources } = site;
  const options = { ...site.options, globals: { site: '<S>' }, locale: 'en-US' };
  const plugin = pluginFor(liquidjs);
  const outputEscape = mode === 'html' ? 'escape' : undefined;
  const stock = new liquidjs.Liquid({ ...options, outputEscape, templates: sources });
  stock.plugin(plugin);
  const drivers = { liquid: { ...options, plugins: [plugin] } };
  const views = createTemplates({
    type: 'liquid',
    customDrivers: [driver],
    escape: mode,
    sources,
    drivers,
  });
  const params = () => paramsFor(liquidjs, waits);
  const theirs = await outcome(() =>
    stock[waits ? 'renderFile' : 'renderFileSync']('page', params()),
  );
  const ours = await outcome(() => views[waits ? 'fillAsync' : 'fill']('page', params()));
  const shown = mode === 'html' && site.hasMarkup ? unescaped : String;
  const [expected, got] = [theirs, ours].map(({ text, error }) => (error ? 'fails' : shown(text)));
  const message = `seed ${seed}: ${JSON.stringify([sources, site.options])} ${ours.error ?? theirs.error}`;
  expect.soft(got, message).toBe(expected);
  return theirs.error === undefined;
}

describe.each(VERSIONS)('LiquidJS $version', (version) => {
  test.each([
    ['none', 'fill'],
    ['html', 'fill'],
    ['none', 'fillAsync'],
    ['html', 'fillAsync'],
  ])(
    'renders generated sites as we do, with escape: %s, through %s',
    async (mode, method) => {
      const first = (mode === 'html' ? 2 : 0) + (method === 'fill' ? 0 : 1);
      let rendered = 0;
      for (let index = 0; index < CASES; index++) {
        if (await compare(version, first + 4 * index, mode, method === 'fillAsync')) rendered++;
      }
      expect(rendered).toBeGreaterThan(CASES * 0.7);
    },
    60_000 + CASES * 100,
  );
});
