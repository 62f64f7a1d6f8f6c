import { createTemplates, listEngines } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../support/files.js';
import { syntaxes } from '../support/syntaxes.js';
import { builtOf } from './build-support.js';

const AWKWARD = "<script></script><!-- ` \\u0041 ' */ \u2028\u2029 é😀 -->";
const TMPL_EXPR = [`<TMPL_VAR EXPR="shout(v)">`, `<TMPL_VAR EXPR="cgiapp_embed('card')">`];

/** For each type, a call of the helper `shout` if it has helpers, and an embed of `card`. */
const CALLS = {
  native: ['<TMPL_VAR NAME="shout(v)"><TMPL_VAR NAME="shout(shout(v)).length">', TMPL_EXPR[1]],
  handlebars: ['{{shout v}}', '{{embed "card"}}'],
  mustache: ['{{shout v}}', '{{embed "card"}}'],
  nunjucks: ['{{ shout(v) }}{{ v | shout }}', '{{ embed("card") }}'],
  eta: ['<%= shout(it.v) %>', '<%= embed("card") %>'],
  ejs: ['<%= shout(v) %>', '<%= embed("card") %>'],
  liquid: ['{{ v | shout }}', '{% embed "card" %}'],
  pug: ['= shout(v)', '= embed("card")'],
  'html-template': ['', `<TMPL_VAR NAME="cgiapp_embed('card')">`],
  'html-template-expr': TMPL_EXPR,
  'html-template-dot': ['<TMPL_VAR NAME="shout(v)">', `<TMPL_VAR NAME="cgiapp_embed('card')">`],
  petal: ['${shout v}${shout: v}${year}', "${CGIAPP/embed 'card'}"],
  'template-toolkit': ['[% shout(v) %][% v | shout %][% year %]', "[% CGIAPP.embed('card') %]"],
  'fill-in': ['[[&shout([[$v]])]]', '[[&embed(card)]]'],
  'template-fill': ['${v@shout}', '${card@embed}'],
  'easy-template': ['', "[[embed('card')]]"],
  dtemplate: ['$v*shout$', '$card*embed$'],
  'sqlite-work': ['{&shout([$v])}', '{&embed(card)}'],
  'site-template': ['<t:call name=shout args=v/>', '<t:embed name=card/>'],
  placeholder: ['', "%%embed('card')%%"],
};
const REFUSE_UNKNOWN_HELPERS = ['template-fill', 'dtemplate'];

const helpers = { shout: (text) => `${text}!`, year: () => 1999, unused: () => 0 };
const components = { card: () => '<hr>' };
const params = { v: '<Ada>' };

function projectFor(type, ending) {
  const { print, include, options = {} } = syntaxes[type];
  const [call, embed] = CALLS[type];
  const text = type === 'pug' ? `| ${AWKWARD.replace(/[\u2028\u2029]/g, '')}` : AWKWARD;
  const config = { type, layout: 'site', layoutPaths: 'layouts', drivers: { [type]: options } };
  const known = REFUSE_UNKNOWN_HELPERS.includes(type) ? ', helpers: { shout() {} }' : '';
  return {
    config,
    files: {
      'anytemplate.config.js': `export default { ...${JSON.stringify(config)}${known} };`,
      [`views/page${ending}`]: [text, print, call, embed, include?.(`parts/part${ending}`)].join(
        '\n',
      ),
      [`views/parts/part${ending}`]: print,
      [`views/broken${ending}`]: `${text}\n${embed.replace('card', 'fails')}\n`.replace(
        /[\u2028\u2029]/g,
        '',
      ),
      [`layouts/site${ending}`]: `${text}\n${print.replace(/\bv\b/, 'body')}`,
    },
  };
}

const engines = [...listEngines()];

describe.each(engines)('$type', ({ type, extensions: [ending] }) => {
  test('renders from a build as from the disk, with helpers and components added', async () => {
    const { config, files } = projectFor(type, ending);
    const { viewsWith, folder, warned } = await builtOf(files);
    const onDisk = { ...config, baseDir: folder, includePaths: 'views', helpers, components };
    const page = createTemplates(onDisk).fill('page', params);
    expect(page).toMatch(CALLS[type][0] ? /Ada(&gt;|>)!.*<hr>/s : /Ada.*<hr>/s);
    expect(viewsWith({ helpers, components }).fill('page', params)).toBe(page);

    const later = viewsWith({ helpers, components: { card: async () => '<hr>' } });
    expect(await later.fillAsync('page', params)).toBe(page);
    expect(await new Response(later.load('page').stream(params)).text()).toBe(page);

    const error = failureOf(() => later.fill('broken'));
    expect([error.file, error.line]).toEqual([`/views/broken${ending}`, 2]);
    expect(warned).toEqual([]);
  });
});
