import { createTemplates, RenderError, safe } from 'anytemplate';
import { testDriverContract } from 'anytemplate/testing';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failureOf } from '../../support/files.js';

testDriverContract(test, {
  driver: 'template-fill',
  ending: '\n',
  config: { drivers: { 'template-fill': { ErrorFunction: () => {} } } },
  templates: {
    variable: '<p>${name}</p>',
    helper: '<p>${name@shout}</p>',
    embed: (tag) => `<div>\${card@${tag}<'x y', id>}</div>`,
    embedTags: ['embed', 'widget'],
    embedInCondition: "${Calc shown := show ? embed('card') : ''}\n${shown}",
    layout: '<main>${body}</main>',
    helperOnLine3: 'one\ntwo\n${Calc loud := shout(name)}',
  },
});

/** The output without its last line break, and the problems that were reported. */
function run(string, params, options = {}, config = {}) {
  const problems = [];
  const drivers = { 'template-fill': { ErrorFunction: (text) => problems.push(text), ...options } };
  const views = createTemplates({ type: 'template-fill', drivers, ...config });
  return { output: views.fill({ string }, params).replace(/\n$/, ''), problems };
}

const fill = (...args) => run(...args).output;
const calc = (expression, ...rest) => fill(`\${Calc r := ${expression}}\n\${r}`, ...rest);

function inZone(zone) {
  vi.stubEnv('TZ', zone);
  onTestFinished(() => vi.unstubAllEnvs());
}

// Sunday, 2 January 2005, 15:04:05 UTC
const SUNDAY = 1104678245;

describe('lines and fields', () => {
  test.each([
    ['$5 ${a} $ ${a} ${} ${a b} ${a', '$5 <a> $ <a> ${} ${a b} ${a'],
    ['${a%4s%%}|${a@center<6>%.3s}', ' <a>%| <a'],
    ['x\u00a0 \t\r\n\n${#}c\n ${Opt EndPage}', 'x\u00a0\n\n ${Opt EndPage}'],
    ['${Calc a := 1} and more', '${Calc a := 1} and more'],
    ['${yes}[${no}]${half%.0f}', '1[]2'],
    ['${gone@center<9>%20s} ${Other.ParaTotal}', '${gone} ${Other.ParaTotal}'],
    ['${constructor} ${__proto__}', '${constructor} ${__proto__}'],
    ['${emoji@center<4>}|', ' 😀  |'],
    ['', ''],
  ])('%j gives %j', (template, output) => {
    expect(fill(template, { a: '<a>', yes: true, no: false, half: 2.5, emoji: '😀' })).toBe(output);
  });

  test('Now is the time at which the report was created', () => {
    vi.setSystemTime(SUNDAY * 1000);
    onTestFinished(() => vi.useRealTimers());
    expect(fill('${Now}', { Now: 1 })).toBe(String(SUNDAY));
  });

  test('a helper gets the argument of its conversion', () => {
    const helpers = { wrap: (value, sign) => sign + value + sign };
    expect(fill('${a@wrap<*>%5s}${gone@wrap}', { a: 1 }, {}, { helpers })).toBe('  *1*${gone}');
  });
});

describe('time and locales', () => {
  test.each([
    ['%a %A %b %B %h', 'Sun Sunday Jan January Jan'],
    ['%c|%x|%X|%D|%F', 'Sun Jan  2 15:04:05 2005|01/02/05|15:04:05|01/02/05|2005-01-02'],
    ['%d %e %H %I %k %l %M %S %p %P', '02  2 15 03 15  3 04 05 PM pm'],
    ['%j %u %w %U %W %V %G %g %C %y', '002 7 0 01 00 53 2004 04 20 05'],
    ['%r|%R|%T|%s|%z %Z|%%|%Q', '03:04:05 PM|15:04|15:04:05|1104678245|+0000 UTC|%|%Q'],
    ['%-d %_m %0e %^a %#p %5Y %6b %Ey', '2  1 02 SUN pm 02005    Jan 05'],
  ])('%j gives %j', (format, output) => {
    inZone('UTC');
    expect(fill(`\${t@time<${format}>}`, { t: SUNDAY })).toBe(output);
  });

  test('is local time, of seconds or a Date', () => {
    inZone('Europe/Paris');
    const params = { t: SUNDAY, d: new Date('2005-07-01T00:00Z') };
    expect(fill('${t@time<%H %Z %z>} ${d@time<%H %Z>}', params)).toBe('16 CET +0100 02 CEST');
  });

  test('mktime undoes localtime, also in the hour that comes twice', () => {
    inZone('Europe/Paris');
    for (const t of ['00:30', '01:30'].map((time) => Date.parse(`2005-10-30T${time}Z`) / 1000)) {
      expect(calc('mktime(localtime(t))', { t })).toBe(String(t));
    }
  });

  test('a locale gives names and the decimal mark', () => {
    inZone('UTC');
    const template = [
      '${Opt Locale fr_FR.ISO8859-1}',
      "${Calc text := printf('%s. %.1f.', 'a', f) . f . strftime(' %b', localtime(t))}",
      '${t@time<%A %d %B %Y>} ${f} ${f%.2f Fr.} ${f%4s} ${version} ${text}',
    ].join('\n');
    expect(fill(template, { t: 1078142400, f: 1.5, version: '1.5' })).toBe(
      'lundi 01 mars 2004 1,5 1,50 Fr.  1,5 1.5 a. 1,5.1,5 mars',
    );
  });

  test.each(['xx_YY', 'POSIX', '../..'])('the locale %j is ignored', (Locale) => {
    expect(fill('${t@time<%B>} ${f}', { t: SUNDAY, f: 1.5 }, { Locale })).toBe('January 1.5');
  });
});

describe('Calc', () => {
  test.each([
    ['-2 ** 2', '4'],
    ['2 ** 3 ** 2', '64'],
    ['2 ** 62', '4611686018427387904'],
    ['10 - 2 - 3 . 1 + 1', '52'],
    ['-7 % 3 . 7.9 % -3', '2-2'],
    ["!0 . '|' . !5 . '|' . +'3 kg'", '1||3'],
    ["(2 <= 2) . (2 >= 3) . (2 != 2) . ('1.0' == 1) . (3 > 2)", '10011'],
    ["('a' le 'a') . ('b' gt 'a') . ('a' ge 'b') . ('1.0' ne 1)", '1101'],
    ['(0 && 1 / 0) . (1 || gone) . (1 || 0 && 0)', '011'],
    ["0 ? 1 / 0 : (1 ? 'b' : 'c')", 'b'],
    ['net + lean.5', '35'],
    ["'060' + .5 + 1e2", '160.5'],
    ["\"it's\" . '\\'", "it's\\"],
    ['round(-2.6) . int(-2.6) . abs(-1.5)', '-2-21.5'],
    ["join('-', (1, (2, 3)), list, split('\\s*;', 'a ;b;;'))", '1-2-3-x-y-a-b'],
    ["aindex(list, 'z') . aindex(list, 'y')", '-11'],
    ['(1, 2) * 3 . list', '6y'],
    ['(a := 2) * a', '4'],
    ['defined(nul) . defined($net)', '01'],
  ])('%s is %j', (expression, output) => {
    expect(calc(expression, { net: 1, lean: 2, nul: null, list: ['x', 'y'] })).toBe(output);
  });

  test('assigns element by element, and spares the params', () => {
    const params = Object.freeze({ a: 1, b: 2 });
    const template = '${Calc (a, b, __proto__) := b, a, 3, 4}\n${a}${b}${__proto__}';
    expect(fill(template, params)).toBe('213');
  });

  test.each(['gone . 1', "'' + 1", "'x' < 1", 'gone ? 1 : 2', '1 && gone', '!gone', 'mktime(1)'])(
    '%s is reported once, and leaves the target without a value',
    (expression) => {
      const { output, problems } = run(`\${Calc r := ${expression}}\n\${r}`, { r: 'old' });
      expect(output).toBe('${r}');
      expect(problems.map((text) => text.split(':')[1])).toEqual(['1', '2']);
    },
  );

  test.each(['1 / 0', '1 % 0.5'])('%s is fatal', (expression) => {
    const error = failureOf(() => fill(`text\n\${Calc r := ${expression}}`));
    expect(error).toBeInstanceOf(RenderError);
    expect(error.line).toBe(2);
  });
});

describe('problems', () => {
  test.each([
    ['${Opt PageLength 3}', '1:1: There is no option "PageLength".'],
    ['${Opt PageLen many}', '1:1: The option "PageLen": Expected a number of lines'],
    ['${Calc a := (1 + }', '1:18: Expected a value, not the end'],
    ["${Calc a := 'open}", '1:13: A string is not closed'],
    ['${Calc 1 := 2}', '1:8: Only variables can be assigned to'],
    ['${Calc b := sqrt(4)}', '1:13: There is no function or helper "sqrt"'],
    ["${Calc b := 'x' * 2}", '1:17: The operation "*" cannot work on "x" and "2"'],
  ])('%s is reported, and output goes on', (line, problem) => {
    expect(run(`${line}\n\${a}`, { a: 1 })).toEqual({
      output: '1',
      problems: [`(string):${problem}`],
    });
  });

  test('an unknown conversion is reported and skipped', () => {
    expect(run('x\n ${a@bold%3d}', { a: 1 })).toEqual({
      output: 'x\n   1',
      problems: ['(string):2:2: There is no conversion or helper "bold"'],
    });
  });

  test('check lists those that show without rendering', () => {
    const string = '${gone}\n${Calc 1 +}\n${Opt Colour red}';
    const errors = createTemplates({ type: 'template-fill' }).check({ string });
    expect(errors.map(({ name, line }) => [name, line])).toEqual([
      ['TemplateSyntaxError', 2],
      ['TemplateSyntaxError', 3],
    ]);
  });

  test('they go to standard error by default', () => {
    const written = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => written.mockRestore());
    createTemplates({ type: 'template-fill' }).fill({ string: '${a}' });
    expect(written.mock.calls).toEqual([['(string):1:1: The variable "a" has no value']]);
  });
});

describe("with escape: 'html'", () => {
  const html = { escape: 'html' };

  test.each([
    ['${v%3s}|${v@center<3>}|${code%c}', '  &lt;| &lt; |&lt;'],
    ['${v%s<br>}|${t@time<%Y&nbsp;>}', '&lt;<br>|2005&nbsp;'],
    ['${b%4s}|${b@center<5>}', ' <b>| <b> '],
    ['${Calc r := b . v . join(v, b, b)}\n${r}', '<b>&lt;<b>&lt;<b>'],
    ["${Calc r := printf('%s%s', b, v)}\n${r}", '<b>&lt;'],
    ['${Calc r := strftime(v, localtime(t))}\n${r}', '&lt;'],
  ])('%j gives %j', (template, output) => {
    expect(fill(template, { v: '<', code: 60, t: SUNDAY, b: safe('<b>') }, {}, html)).toBe(output);
  });

  test('no calculation or field makes markup of a param', () => {
    const calculations = [
      'v',
      'v . s',
      'join(v, s, s)',
      'printf(v, 60, s)',
      "printf('%s%c', s, v)",
    ];
    const property = fc.property(
      fc.constantFrom(...calculations),
      fc.constantFrom('', '@center<9>', '@time<%s>'),
      fc.constantFrom('', '%c', '%9s', '%.2s'),
      fc.constantFrom('<a href="x">', "'", 60, '%c%s', '%s<'),
      (expression, conversion, format, v) => {
        const template = `\${Calc r := ${expression}}\n\${r${conversion}${format}}`;
        expect(fill(template, { v, s: safe('60') }, {}, html)).not.toMatch(/[<>"']/);
      },
    );
    fc.assert(property, { seed: 7, numRuns: 300 });
  });

  test('the embed of an async component can be joined, but not padded', async () => {
    const components = { slow: async () => '<hr>' };
    const views = createTemplates({ type: 'template-fill', components, ...html });
    const string = "${Calc r := embed('slow') . '<'}\n${r}";
    expect(await views.fillAsync({ string })).toBe('<hr>&lt;\n');
    await expect(views.fillAsync({ string: '${slow@embed%9s}' })).rejects.toThrow(/async/);
  });
});

describe('bad input', () => {
  test('any text renders, or gives an error with a position', () => {
    const pieces = [
      ..."${}@<>%(),.?:'-*/ a10\n",
      '${a',
      '\n${Calc ',
      '}\n',
      ':=',
      '${Opt ',
      'time',
    ];
    const texts = fc.string({
      unit: fc.constantFrom(...pieces, 'split(', 'printf('),
      maxLength: 25,
    });
    const property = fc.property(texts, (string) => {
      try {
        expect(fill(string, { a: 1 })).toBeTypeOf('string');
      } catch (error) {
        expect([error.name, typeof error.line]).toEqual(['RenderError', 'number']);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 1000 });
  });

  test('a line without fields renders as itself', () => {
    const property = fc.property(fc.string({ unit: 'binary' }), (text) => {
      const line = `.${text.replace(/[$\n]/g, '')}.`;
      expect(fill(line)).toBe(line);
    });
    fc.assert(property, { seed: 7 });
  });

  test.each(['$', '${a%', '${a@b<', '%', '('])('a long run of %j stays text', (piece) => {
    const line = `}${piece.repeat(200_000)}>`;
    expect(fill(line)).toBe(line);
  });

  test.each([
    ['a printf width', '${a%99999999999d}', 'outputSize'],
    ['a centre width', '${a@center<1e300>}', 'outputSize'],
    ['a time width', '${a@time<%99999999999Y>}', 'outputSize'],
    ['many wide fields', '${a%9000000d}'.repeat(100), 'outputSize'],
    ['a text that doubles', '${Calc a := a . a}\n'.repeat(100), 'outputSize'],
    ['parentheses', `\${Calc ${'('.repeat(100_000)}}`, 'nesting'],
    ['a chain of operators', `\${Calc 1${'+1'.repeat(100_000)}}`, 'nesting'],
  ])('%s ends in a limit error', (_, template, limit) => {
    expect(failureOf(() => fill(template, { a: 1 })).limit).toBe(limit);
  });
});
