import { basename, join } from 'node:path';
import { createTemplates } from 'anytemplate';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../../support/files.js';
import { caseCount, Generator, outcomeOf, PARTS, strictly } from '../shared/javascript-cases.js';
import { VERSIONS } from './versions.js';

const OPTIONS = [
  {},
  {},
  { async: true },
  { rmWhitespace: true, outputFunctionName: 'echo' },
  { openDelimiter: '[', delimiter: '@', closeDelimiter: ']', localsName: 'data' },
  { _with: false, destructuredLocals: ['name', 'extra'] },
  { strict: true },
  { escape: (value) => `(${value})`, destructuredLocals: ['other'] },
];

function syntaxFor(options) {
  const { openDelimiter = '<', delimiter = '%', closeDelimiter = '>', async } = options;
  const [open, close] = [openDelimiter + delimiter, delimiter + closeDelimiter];
  const tag = (kind, code, random) => {
    const mark = { code: random.pick(['', '', '_']), escaped: '=', raw: '-' }[kind];
    const end = kind === 'code' ? '' : random.pick(['', '', '', ';']);
    return `${open}${mark} ${code}${end} ${random.pick(['', '', '-', '_'])}${close}`;
  };
  const statements = (random, at) => {
    const include = () => {
      if (at.level >= PARTS.length || (async && at.inFunction)) return '';
      const call = `include(${random.includeArguments(at, PARTS[at.level])})`;
      return tag(random.pick(['raw', 'raw', 'escaped']), async ? `await ${call}` : call, random);
    };
    const append = options.outputFunctionName ?? '__append';
    return [
      include,
      include,
      include,
      () =>
        random.pick([
          `${open}# note ${close}`,
          `${open}${delimiter} x -${close}\n`,
          delimiter + close,
          close,
        ]),
      () => random.code(`${append}(escapeFn(${random.value(at)}))`),
    ];
  };
  const hasWith = !options.strict && options._with !== false;
  return { data: options.localsName ?? 'locals', hasWith, canAwait: async, tag, statements };
}

test.each(VERSIONS)(
  'renders generated templates as $name does',
  async ({ ejs, Driver }) => {
    const folder = folderWith(Object.fromEntries(PARTS.map((name) => [`${name}.ejs`, ''])));
    const { fileLoader } = ejs;
    onTestFinished(() => Object.assign(ejs, { fileLoader }));
    const count = caseCount(120);
    let rendered = 0;
    for (let seed = 0; seed < count; seed++) {
      const options = OPTIONS[seed % OPTIONS.length];
      const generator = new Generator(seed, syntaxFor(options));
      const sources = generator.sources();
      ejs.fileLoader = (path) => sources[basename(path, '.ejs')];
      const all = { ...options, filename: join(folder, 'page.ejs') };
      const stock = await outcomeOf((params) => ejs.render(sources.page, params, all));
      const driver = generator.isSloppy || seed % 3 ? Driver : strictly(Driver);
      const views = createTemplates({
        type: 'ejs',
        sources,
        customDrivers: [driver],
        drivers: { ejs: options },
      });
      const fill = options.async || seed % 5 === 0 ? 'fillAsync' : 'fill';
      const ours = await outcomeOf((params) => views[fill]('page', params));
      expect(ours, JSON.stringify({ seed, options, sources }, null, 1)).toEqual(stock);
      if (typeof stock.result === 'string') rendered++;
    }
    expect(rendered).toBeGreaterThan(count / 3);
  },
  600_000,
);
