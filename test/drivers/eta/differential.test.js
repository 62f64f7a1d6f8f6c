import { createTemplates } from 'anytemplate';
import EtaDriver from 'anytemplate/drivers/eta';
import { Eta } from 'eta';
import { expect, test } from 'vitest';
import { caseCount, Generator, outcomeOf, PARTS, strictly } from '../shared/javascript-cases.js';

const plugin = {
  processTemplate: (text) => text.replaceAll("it's", 'it is'),
  processAST: (tokens) => [...tokens, '!'],
  processFnString: (code) => code.replaceAll('Math.max', 'Math.min'),
};

const OPTIONS = [
  {},
  { autoTrim: false },
  { useWith: true },
  { useWith: true, varName: 'data', autoTrim: 'slurp' },
  { rmWhitespace: true, autoEscape: false, outputFunctionName: 'echo' },
  { tags: ['[@', '@]'], parse: { exec: '', interpolate: ':', raw: '$' }, plugins: [plugin] },
  { functionHeader: 'let extra = it.count', customTags: { '#': (text, it) => text + it.count } },
];

/** Stock Eta prints the names of `null` and `undefined`. */
const WITHOUT_NULL = { autoFilter: true, filterFunction: (value) => value ?? '' };

function syntaxFor(options, canAwait) {
  const { tags = ['<%', '%>'], parse = { interpolate: '=', raw: '~' } } = options;
  const tag = (kind, code, random) => {
    const mark = { code: '', escaped: parse.interpolate, raw: parse.raw, custom: '#' }[kind];
    const trim = () => random.pick(['', '', '', '-', '_']);
    return `${tags[0]}${trim()}${mark} ${code} ${trim()}${tags[1]}`;
  };
  const statements = (random, at) => {
    const waits = canAwait && !at.inFunction;
    const next = PARTS[at.level];
    const include = () => {
      if (!next || canAwait !== waits) return '';
      const call = `${waits ? 'await includeAsync' : 'include'}(${random.includeArguments(at, `@${next}`)})`;
      return tag(random.pick(['raw', 'raw', 'escaped']), call, random);
    };
    const inside = () => random.block({ ...at, inFunction: true });
    const block = random.pick(['top', 'side']);
    return [
      include,
      include,
      include,
      () => (next ? random.code(`layout(${random.includeArguments(at, `@${next}`)})`) : ''),
      () => tag('raw', `${options.varName ?? 'it'}.body`, random),
      () =>
        random.code(
          `output(block("${block}", () => {`.replace(
            'output',
            options.outputFunctionName ?? 'output',
          ),
        ) +
        inside() +
        random.code('}))'),
      () =>
        random.code('var captured = capture(() => {') +
        inside() +
        random.code('})') +
        tag('escaped', 'captured', random),
      () => random.code(`${options.outputFunctionName ?? 'output'}(${random.value(at)})`),
      () => random.code(`${options.varName ?? 'it'} = { ...${options.varName ?? 'it'}, count: 5 }`),
      () => (options.customTags ? tag('custom', 'note', random) : ''),
    ];
  };
  return { data: options.varName ?? 'it', hasWith: options.useWith, canAwait, tag, statements };
}

test('renders generated templates as Eta does', async () => {
  const count = caseCount(280);
  let rendered = 0;
  for (let seed = 0; seed < count; seed++) {
    const options = OPTIONS[seed % OPTIONS.length];
    const async = seed % 4 === 0;
    const generator = new Generator(seed, syntaxFor(options, async));
    const written = Object.entries(generator.sources());
    const sources = Object.fromEntries(written.map(([name, text]) => [`@${name}`, text]));
    const eta = new Eta({ ...options, ...WITHOUT_NULL });
    const store = async ? eta.templatesAsync : eta.templatesSync;
    store.get = (name) => eta.compile(sources[name], { async });
    const stock = await outcomeOf((params) =>
      eta[async ? 'renderAsync' : 'render']('@page', params),
    );
    const driver = generator.isSloppy || seed % 3 ? EtaDriver : strictly(EtaDriver);
    const native = seed % 5 ? options : { ...options, ...WITHOUT_NULL };
    const views = createTemplates({
      type: 'eta',
      sources,
      customDrivers: [driver],
      drivers: { eta: native },
    });
    const ours = await outcomeOf((params) => views[async ? 'fillAsync' : 'fill']('@page', params));
    expect(ours, JSON.stringify({ seed, options, sources }, null, 1)).toEqual(stock);
    if (typeof stock.result === 'string') rendered++;
  }
  expect(rendered).toBeGreaterThan(count / 3);
}, 600_000);
