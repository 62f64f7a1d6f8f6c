import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ConfigError, TemplateNotFoundError } from 'anytemplate';
import { createTemplates } from 'anytemplate/core';
import TemplateFill, { Report } from 'anytemplate/drivers/template-fill';
import { describe, expect, test } from 'vitest';
import { failureOf, folderWith } from '../../support/files.js';

const Top = '${Opt StartPage}\n${Calc sum := 0}\nPage ${PageNo}\n';
const Row = '${Calc sum := sum + n}\n${ParaTotal}/${ParaOnPage}: ${n}\n';
const End = '${Opt EndPage}\n${Row.ParaOnPage} rows, ${sum}\n';

function reportOf(sources, options = {}, config = {}) {
  const problems = [];
  const views = createTemplates({ customDrivers: [TemplateFill], sources, ...config });
  const ErrorFunction = (text) => problems.push(text);
  const report = new Report(views, { PageLen: 5, ErrorFunction, ...options });
  for (const tag of Object.keys(sources)) report.readPara(tag);
  return { report, problems };
}

const rows = (report, ...numbers) => numbers.map((n) => report.generatePara('Row', { n })).join('');

describe('pages', () => {
  test.each([
    ['', '\n\n1 rows, 8\n'],
    ['${Opt BlanksAfter}\n', '1 rows, 8\n\n\n'],
  ])('break by themselves, with a footer that starts with %j', (flag, lastLines) => {
    const { report } = reportOf({ Top, Row, End: flag + End });
    const variables = { n: 0 };
    report.bindVars(variables);
    const pieces = [5, 6, 7, 8].map((n) => {
      variables.n = n;
      return report.generatePara('Row');
    });
    expect(pieces).toEqual([
      'Page 1\n1/1: 5\n',
      '2/2: 6\n',
      '3/3: 7\n',
      '3 rows, 18\nPage 2\n4/1: 8\n',
    ]);
    expect([report.completePage(), report.completePage(), report.errors]).toEqual([
      lastLines,
      '',
      0,
    ]);
  });

  test.each([
    [{ LineTerminator: '|' }, 'a|b|a|b||a|b||||'],
    [{ LineTerminator: '|', EndPageSeq: '\f' }, 'a|b|a|b|\fa|b|\f'],
    [{ LineTerminator: '|', PageLen: 0 }, 'a|b|a|b|a|b|'],
  ])('without a footer end by %j', (options, output) => {
    const { report } = reportOf({ Row: 'a\nb' }, options);
    expect(rows(report, 1, 2, 3) + report.completePage()).toBe(output);
  });

  test('have 66 lines by default, and count padding in PageLineNo', () => {
    const sources = { Row: '${PageLineNo}', End: '${Opt EndPage}\n${PageLineNo}' };
    const { report } = reportOf(sources, { PageLen: undefined });
    expect(rows(report, 1) + report.completePage()).toBe(`1${'\n'.repeat(65)}66\n`);
  });

  test('take the header and footer that the options name, or none', () => {
    const { report } = reportOf({ Top, End, Row: 'row', Other: 'other' }, { PageLen: 3 });
    report.setOpt({ StartPageTag: 'Other', EndPageTag: '' });
    expect(rows(report, 1) + report.completePage()).toBe('other\nrow\n\n');
    report.setOpt({ StartPageTag: '', EndPageTag: 'Other' });
    expect(rows(report, 1) + report.completePage()).toBe('row\n\nother\n');
  });

  test('get no default header before another header, and no break before a footer', () => {
    const { report } = reportOf({ Top, Row, End, Title: 'one\ntwo\nthree\nfour\nfive' });
    report.setOpt({ StartPage: true }, 'Title').bindVars({ sum: 0 });
    expect(report.generatePara('Title')).toBe('one\ntwo\nthree\nfour\nfive\n');
    expect(report.generatePara('End')).toBe('0 rows, 0\n');
  });

  test('put another footer on a page of its own if it reaches the end', () => {
    const { report } = reportOf({ Top, Row, End, Last: 'last\npage ${PageNo}' });
    rows(report, 1);
    expect(report.completePage('Last')).toBe('\nlast\npage 1\n');
    rows(report, 1, 2);
    expect(report.completePage('Last')).toBe('\n2 rows, 3\n\n\n\nlast\npage 3\n');
  });

  test('start again after reset', () => {
    const { report } = reportOf({ Top, Row, End });
    rows(report, 1, 2, 3, 4, 'x');
    expect([rows(report.reset(), 9), report.errors]).toEqual(['Page 1\n1/1: 9\n', 0]);
  });

  test('of a huge length end in a limit error', () => {
    const { report } = reportOf({ Row: '${Opt PageLen 99999999999999999999}\nrow' });
    rows(report, 1);
    expect(failureOf(() => report.completePage()).limit).toBe('outputSize');
  });
});

describe('variables', () => {
  test('Calc overwrites a bound one until the program changes it, and spares the object', () => {
    const { report } = reportOf({ Row: '${Calc total := total + n}\n${total}' }, { PageLen: 0 });
    const variables = { total: 10 };
    report.bindVars(variables);
    expect([rows(report, 1, 2), variables]).toEqual(['11\n13\n', { total: 10 }]);
    variables.total = 100;
    expect(rows(report, 1)).toBe('101\n');
  });

  test('the params of a call are fresh at each call', () => {
    const { report } = reportOf({ Row: '${Calc n := n / 100}\n${n}' });
    expect(rows(report, 500, 500)).toBe('5\n5\n');
  });

  test('binding twice warns, and unbinding takes names and objects', () => {
    const { report, problems } = reportOf({ Row: '${a} ${b} ${late}' });
    const first = { a: 1, b: 1 };
    report.bindVars(first).bindVars(new Map([['a', 2]]));
    first.late = 3;
    expect(problems).toEqual(['The variable "a" was bound already']);
    expect(rows(report, 0)).toBe('2 1 3\n');
    expect(rows(report.unbindVars('a'), 0)).toBe('${a} 1 3\n');
    expect(rows(report.unbindVars(first), 0)).toBe('${a} ${b} ${late}\n');
  });

  test('two reports of the same templates share nothing', () => {
    const views = createTemplates({ customDrivers: [TemplateFill], sources: { Top, Row } });
    const reports = [1, 2].map(() => new Report(views).readPara('Top').readPara('Row'));
    expect(reports.map((report) => rows(report, 1))).toEqual(Array(2).fill('Page 1\n1/1: 1\n'));
  });
});

describe('the facade', () => {
  test('gives a report its options, escaping, helpers and components, but no layout', () => {
    const config = {
      drivers: { 'template-fill': { LineTerminator: '|' } },
      escape: 'html',
      layout: 'Row',
      helpers: { twice: (text) => text + text },
      components: { rule: (context, n) => context.fill({ string: '<hr ${n}>' }, { n }) },
    };
    const { report } = reportOf({ Row: '${n@twice}${rule@embed<PageLineNo>}' }, {}, config);
    expect(rows(report, '<', 'a')).toBe('&lt;&lt;<hr 1>||aa<hr 2>||');
  });

  test("finds files in BaseDir, and keeps a paragraph's own BaseDir inside the paths", () => {
    const baseDir = folderWith({
      'views/down.para': '${Opt BaseDir sub}',
      'views/sub/Row.para': 'below',
      'views/sub/up.para': '${Opt BaseDir ../other}',
      'other/Row.para': 'other',
    });
    const config = { customDrivers: [TemplateFill], baseDir, includePaths: 'views' };
    const views = createTemplates(config);
    const report = new Report(views).readPara('down').readPara('Row').readPara('up');
    expect(rows(report, 1)).toBe('below\n');
    expect(failureOf(() => report.readPara('Row'))).toBeInstanceOf(TemplateNotFoundError);
    const BaseDir = join(baseDir, 'other');
    expect(rows(report.setOpt({ BaseDir }).readPara('Row'), 1)).toBe('other\n');
    expect(views.fill({ file: 'Row', drivers: { 'template-fill': { BaseDir } } })).toBe('other\n');
  });

  test('an unknown tag is reported and counted, and a wrong option is an error', () => {
    const { report, problems } = reportOf({ Row: 'row' });
    expect([report.generatePara('Raw'), report.completePage('Last')]).toEqual(['', '']);
    expect(problems[0]).toBe('There is no paragraph "Raw". Did you mean "Row"?');
    expect(report.errors).toBe(2);
    for (const options of [{ PageLen: -1 }, { PageLenn: 1 }]) {
      expect(failureOf(() => report.setOpt(options))).toBeInstanceOf(ConfigError);
    }
  });
});

test('the purchase order example fills two pages and adds up', () => {
  const main = join(import.meta.dirname, '../../../examples/purchase-order/main.js');
  const lines = execFileSync(process.execPath, [main], { encoding: 'utf8' }).split('\n');
  expect(lines).toHaveLength(2 * 20 + 1);
  expect(lines[22]).toMatch(/^Order PO-2041 +14 March 2025 +Page +2$/);
  expect(lines[17]).toMatch(/^ 11 items on this page +4064\.40$/);
  expect(lines[32]).toMatch(/Keel & Cleat Supplies +5421\.00$/);
});
