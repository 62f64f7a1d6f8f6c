import { createTemplates, TemplateError } from 'anytemplate';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { options, templates } from './differential-grammar.js';
import { versions } from './versions.js';

const CASES = Number(process.env.DIFFERENTIAL_CASES ?? 80);
const FAILED = Symbol('failed');

const FIXED = {
  leaf: '<{{name}}|{{x}}|{{@index}}|{{../title}}>\n\nend\n',
  'sub/leaf': '{{#each words}}{{.}}{{/each}}',
  frame:
    '[{{#> local}}-{{/local}}\n  {{> @partial-block}}\n{{#with user}}{{> @partial-block x=1}}{{/with}}]',
  local: 'file',
};

function paramsFor(engine) {
  return {
    title: '<&"\'`=/>',
    name: 'root',
    'first\u00a0name': 'spaced',
    rows: [{ name: 'a', words: ['p', 'q'] }, { name: 0, x: [] }, null, { name: false, slot: 's' }],
    words: ['x', 1, true, ['y'], '', undefined],
    map: { x: 1, y: [1, 2], name: null },
    user: { name: 'Ada', friend: { name: 'Bo', y: 2 } },
    zero: 0,
    no: false,
    nothing: null,
    empty: [],
    blank: '',
    sparse: Object.assign([], { 1: 'one', 3: 'three' }),
    set: new Set(['s', 't']),
    html: new engine.SafeString('<i>'),
    which: 'leaf',
    lambda(...args) {
      return `<${this?.name}:${args.length}>`;
    },
    listed: () => [{ name: 'made' }],
  };
}

function shown(value) {
  return typeof value === 'function' ? 'function' : JSON.stringify(value);
}

/** They print all that a helper can learn from its call. */
function extensionsFor(engine) {
  const show = function (...args) {
    const { name, hash, loc, ids, types, hashIds, data, fn } = args.pop();
    const call = { name, hash, loc, ids, types, hashIds, path: data.contextPath, at: data.index };
    return `${args.map(shown)}${shown(call)}${typeof this}${this.name}${fn?.blockParams}`;
  };
  const helpers = {
    show,
    safe: (value) => new engine.SafeString(`<${typeof value}>`),
    twice(...args) {
      const { fn, inverse } = args.at(-1);
      return `${fn(this, { blockParams: [1, 2] })}${inverse(args[0]?.fn ? 1 : args[0])}${show.apply(this, args)}`;
    },
    framed(...args) {
      const { fn, data, hash } = args.at(-1);
      const frame = Object.assign(engine.createFrame(data), { index: 'i' });
      return fn(hash, { data: frame, blockParams: [hash, 'k'] });
    },
  };
  const bracket = (program, _props, _container, { args }) => {
    return (context, given) => `(${args}${program(context, given)})`;
  };
  return { helpers, decorators: { bracket }, data: { site: 'S' } };
}

/** Stock Handlebars, but for its adding of raw numbers, which the driver's page lists. */
function stockOf(engine) {
  const stock = engine.create();
  stock.JavaScriptCompiler = class Joining extends engine.JavaScriptCompiler {
    compiler = Joining;

    append() {
      this.pushSource(this.appendToBuffer(['("" + ((', this.popStack(), ') ?? ""))']));
    }
  };
  return stock;
}

const cases = fc.record({
  page: templates(['outer', 'inner']),
  outer: templates(['inner']),
  inner: templates([]),
  options,
});

test.each(versions)(
  'renders generated templates as $name does',
  ({ engine, driver }) => {
    const stock = stockOf(engine);
    const extensions = extensionsFor(engine);
    const partials = { given: '{{name}}\n!' };
    let rendered = 0;
    const agrees = ({ options, ...generated }) => {
      // The driver looks outer names up as 4.7.10 does, which differs in a false context.
      fc.pre(!(options.compat && engine.VERSION === '4.7.7'));
      const sources = { ...FIXED, ...generated };
      let expected = FAILED;
      try {
        const compiled = Object.entries({ ...sources, ...partials }).map(([name, text]) => [
          name,
          stock.compile(text, options),
        ]);
        const run = { ...options, ...extensions, allowProtoMethodsByDefault: false };
        run.partials = Object.fromEntries(compiled);
        run.allowProtoPropertiesByDefault = false;
        expected = run.partials.page(paramsFor(engine), run);
        rendered++;
      } catch {}
      const drivers = { handlebars: { ...options, ...extensions, partials } };
      const views = createTemplates({
        type: 'handlebars',
        customDrivers: [driver],
        sources,
        drivers,
      });
      const render = () => views.fill('page', paramsFor(engine));
      if (expected === FAILED) expect(render).toThrow(TemplateError);
      else expect(render()).toBe(expected);
    };
    fc.assert(fc.property(cases, agrees), { seed: Number(process.env.SEED ?? 1), numRuns: CASES });
    expect(rendered).toBeGreaterThan(CASES / 2);
  },
  0,
);
