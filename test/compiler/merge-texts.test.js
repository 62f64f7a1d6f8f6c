import { createTemplates } from 'anytemplate';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const PARAMS = { yes: 1, no: 0, v: 'V', none: [], one: [{}], three: [{}, {}, {}] };

/** Templates, each with the output that it has for PARAMS. */
const { body } = fc.letrec((tie) => ({
  body: fc
    .array(tie('part'), { maxLength: 4 })
    .map((parts) => [0, 1].map((side) => parts.map((part) => part[side]).join(''))),
  part: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'b', 'long'.repeat(60)).map((text) => [text, text]),
    fc.constant(['<TMPL_VAR v>', 'V']),
    fc
      .tuple(fc.constantFrom('yes', 'no'), tie('body'), tie('body'))
      .map(([name, first, second]) => [
        `<TMPL_IF ${name}>${first[0]}<TMPL_ELSE>${second[0]}</TMPL_IF>`,
        (PARAMS[name] ? first : second)[1],
      ]),
    fc
      .tuple(fc.constantFrom('none', 'one', 'three'), tie('body'))
      .map(([name, [source, output]]) => [
        `<TMPL_LOOP ${name}>${source}</TMPL_LOOP>`,
        output.repeat(PARAMS[name].length),
      ]),
  ),
}));

test('moving text into conditions and loops changes no output', () => {
  const views = createTemplates({});
  const isSame = ([string, output]) => views.fill({ string }, PARAMS) === output;
  fc.assert(fc.property(body, isSame), { seed: 3, numRuns: 500 });
});

test('text that meets across the edge of a block is one literal', () => {
  const string = '<ul><TMPL_LOOP r><li><TMPL_VAR v></li></TMPL_LOOP></ul>';
  const { code } = createTemplates({}).load({ string }).object;
  for (const text of ['<ul><li>', '</li><li>', '</li></ul>']) expect(code).toContain(`"${text}"`);
});
