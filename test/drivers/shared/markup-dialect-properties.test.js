import { createTemplates, TemplateError } from 'anytemplate';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

const RUNS = { seed: 26, numRuns: Number(process.env.FUZZ_RUNS ?? 400) };
const PARAMS = { aa: 'x', list: [1, { aa: 'y' }], box: { aa: '$aa' } };

const DIALECTS = {
  petal: {
    pieces: [
      '<a|</a>|<a>|/>|>|"|\'| b="| petal:if="aa"| petal:for="aa list"| petal:def="',
      ' petal:content="| petal:omit-tag="| petal:on-error="e"| metal:define-macro="m"',
      ' metal:use-macro="#m"| metal:fill-slot="s"| metal:define-slot="s"',
      '<?if name="aa"?>|<?else?>|<?end?>|<?|?>|<!--|<!--?|-->|<![CDATA[|]]>|${|}|$|aa',
      'box/|string:|not:|set:|;|\\|&#|60|&| ',
    ],
    plain: /^[^<&$>]*$/,
    options: { translation_service: (id) => `${id}.` },
    printing: [
      '<p title="$aa" petal:attributes="id aa">$aa<!-- $aa --></p>',
      '<p i18n:translate="" i18n:attributes="id" id="$aa">$aa<b petal:content="string:$aa"/></p>',
    ],
    nested: (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth),
    runs: ['<', '$', '${', '<!', '<?', '<a ', '<a b="', '&', '&#1', '<![CDATA[', '<!--?', ' '],
  },
  'site-template': {
    pieces: [
      '<t:var |<t:loop name=list>|</t:loop>|<t:with name=box>|</t:with>|<t:set ',
      '<t:lmod |</t:lmod>|<t:|name=|value=|escape=|uri|/>|>|"|\'|aa|box|:|$|!_|!..',
      '!loop|0|2| ',
    ],
    plain: /^(?!.*t:)/s,
    options: { decodeentities: true, crush: true },
    printing: ['<p title="<t:var name=aa/>">&<t:var name=aa escape=html/></p>'],
    nested: (depth) => '<t:with name=a>'.repeat(depth) + '</t:with>'.repeat(depth),
    runs: ['<', '<t', '<t:', '<t:var name=$', '<t:var a="', '<t:var a=b ', '&', ' '],
  },
};

/** The characters that make markup: those that open a tag, quote a value or end a comment. */
function markupOf(html) {
  return html.match(/[<"]|(?<=<!--.*)--!?>/gs).join('');
}

describe.each(Object.entries(DIALECTS))('%s', (type, dialect) => {
  const views = createTemplates({ type });
  const pieces = dialect.pieces.flatMap((row) => row.split('|'));

  function expectTextOrPlacedError(string) {
    try {
      expect(views.fill({ string }, PARAMS)).toBeTypeOf('string');
    } catch (error) {
      expect(error).toBeInstanceOf(TemplateError);
      expect(error.line).toBeGreaterThan(0);
      expect(error.cause).not.toBeInstanceOf(SyntaxError);
      expect(error.cause).not.toBeInstanceOf(ReferenceError);
    }
  }

  test('any text renders, or gives an error with a position', () => {
    const piece = fc.oneof({ arbitrary: fc.constantFrom(...pieces), weight: 9 }, fc.string());
    const text = fc.array(piece, { maxLength: 14 }).map((parts) => parts.join(''));
    fc.assert(fc.property(text, expectTextOrPlacedError), RUNS);
  });

  test('text without tags renders as itself', () => {
    const text = fc
      .string({ unit: 'binary' })
      .filter((string) => dialect.plain.test(string) && !string.startsWith('\uFEFF'));
    fc.assert(
      fc.property(text, (string) => views.fill({ string }) === string),
      RUNS,
    );
  });

  test.each(dialect.printing)('a param yields no markup in %j', (string) => {
    const finishing = createTemplates({ type, drivers: { [type]: dialect.options } });
    const unit = fc.constantFrom(...'< > " & lt; &lt; #60; - --> ! ${1} $aa b'.split(' '));
    const expected = markupOf(finishing.fill({ string }, { aa: 'x' }));
    fc.assert(
      fc.property(fc.string({ unit }), (aa) => {
        expect(markupOf(finishing.fill({ string }, { aa }))).toBe(expected);
      }),
      RUNS,
    );
  });

  test.each(dialect.runs)('gets through a long run of %j', (run) => {
    expectTextOrPlacedError(run.repeat(100_000));
    expectTextOrPlacedError(`<p>${run.repeat(100_000)}</p>`);
  });

  test('names limits.nesting', () => {
    expect(failureOf(() => views.load({ string: dialect.nested(5000) })).limit).toBe('nesting');
  });
});
