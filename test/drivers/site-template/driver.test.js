import { createTemplates, safe, TemplateSyntaxError } from 'anytemplate';
import SiteTemplateDriver from 'anytemplate/drivers/site-template';
import { testDriverContract } from 'anytemplate/testing';
import { expect, test } from 'vitest';
import { failureOf, viewsWith } from '../../support/files.js';

testDriverContract(test, {
  driver: SiteTemplateDriver,
  templates: {
    variable: '<p><t:var name=name/></p>',
    raw: '<p><t:var name=name escape=none/></p>',
    path: '<p><t:var name=user:name/></p>',
    loop: '<t:loop name=items><i><t:var name=name/></i></t:loop>',
    helper: '<p><t:call name=shout args=name/></p>',
    embed: (tag) => `<div><t:${tag} name=card args="'x y' id"/></div>`,
    embedTags: ['embed', 'component'],
    embedInLoop: '<t:loop name=items><t:embed name=card args=id/></t:loop>',
    layout: '<main><t:var name=body/></main>',
    syntaxError: 'one\ntwo\n<t:three/>',
    helperOnLine3: 'one\ntwo\n<t:call name=shout args=name/>',
  },
});

function viewsFor(options = {}, config = {}) {
  const drivers = { 'site-template': options };
  return createTemplates({ type: 'site-template', drivers, ...config });
}

const DATA = Object.freeze({
  top: 'T',
  odd: "<é'~ >",
  path: 'box:lid:tone',
  twice: 'path',
  onward: '$path',
  box: Object.freeze({ lid: { tone: 'red' }, up: '!..:top' }),
  list: ['a', 'b', 'c', 'd'],
  make: () => ({ part: () => 0.1 + 0.2 }),
});

test.each([
  ['<t:var name=make:part/> <t:var name=list:1/>', '0.3 b'],
  ['<t:var name=odd/> <t:var escape=html name=odd/>', '&lt;é&#39;~ &gt; &lt;é&#39;~ &gt;'],
  ['<t:var name=odd escape=uri/>', '%3C%C3%A9%27~%20%3E'],
  [
    '<t:var name=$path/> <t:var name=$$twice/> <t:var name=$onward/><t:var name=$no/>',
    'red red red',
  ],
  ['<t:with name=box>[<t:var name=top/>]<t:var name=$up/></t:with>', '[]T'],
  ['<t:with name=box><t:with name=lid><t:var name=!..:!..:top/></t:with></t:with>', 'T'],
  ['<t:with name=gone>once<t:var name=!..:!..:top/></t:with><t:var name=!loop/>', 'once'],
  ['<t:loop name=list><t:with name=!_><t:var name=!loop/></t:with></t:loop>', '1234'],
  ['<t:loop name=list><t:lmod value=3><t:var name=!_/></t:lmod></t:loop>', 'c'],
  ['<t:lcount value=1>x</t:lcount><t:lmod value=1>y</t:lmod>', ''],
  ['<t:set name=top value=a/b/><t:with name=box><t:var name=!..:top/></t:with>', 'a/b'],
  [
    '<t:loop name=list><t:lcount value=2><t:set name=v value=*/></t:lcount><t:var name=!_/><t:var name=v/></t:loop>',
    'ab*cd',
  ],
  ['<t:set name=$twice value=top/><t:var name=$path/>', 'T'],
  ['<t:set name=__proto__ value=x/><t:var name=constructor:name/><t:var name=top:length/>', ''],
])('%j', (string, expected) => {
  expect(viewsFor().fill({ string }, DATA)).toBe(expected);
});

test.each([
  ['\n<t:loop name=a></t:with>', 'expected </t:loop>'],
  ['\n</t:loop>', 'closes nothing'],
  ['\n<t:with name=a>', 'never closed'],
  ['\n<t:var name=a>', 'must end in "/>"'],
  ['\n<t:var/>', 'needs name='],
  ['\n<t:var name="a/>', 'no closing quote'],
  ['\n<t:var name=a escape=js/>', 'Unknown escape'],
  ['\n<t:var name=a escape=custom/>', 'customEscape'],
  ['\n<t:lmod value=x></t:lmod>', 'whole number'],
])('refuses %j', (string, reason) => {
  const error = failureOf(() => viewsFor().load({ string }));
  expect(error).toBeInstanceOf(TemplateSyntaxError);
  expect([error.line, error.reason]).toEqual([2, expect.stringContaining(reason)]);
});

test('an object is the default namespace, and display=no still calls its method', () => {
  class Counter {
    #count = 0;
    next() {
      return ++this.#count;
    }
  }
  const string = '<t:var name=next display=no/><t:var name=next/>';
  expect(viewsFor().fill({ string }, new Counter())).toBe('2');
});

test('stops names that point to each other', () => {
  const error = failureOf(() => viewsFor().fill({ string: '<t:var name=$a/>' }, { a: '$a' }));
  expect(error.reason).toContain('cycle');
});

test("escape=custom is the app's function, and the only escape", () => {
  const views = viewsFor({ customEscape: (text) => text.replaceAll('<', '&#60;') });
  const string = '<t:var name=a escape=custom/><t:var name=b escape=custom/>';
  expect(views.fill({ string }, { a: '<', b: safe('<br>') })).toBe('&#60;<br>');
});

test("decodeentities undoes the escaping of a param only with escape: 'none'", () => {
  const string = '&lt;&euro;&#x41; <t:var name=a escape=html/>';
  const fill = (config) => viewsFor({ decodeentities: 1 }, config).fill({ string }, { a: '<b>' });
  expect([fill(), fill({ escape: 'none' })]).toEqual(['<€A &lt;b&gt;', '<€A <b>']);
});

test('crush covers values and async embeds, and spares no-break spaces', async () => {
  const views = viewsFor({ crush: true }, { components: { note: async () => ' x\n\ny' } });
  const string = '\n<t:var name=a/>\t<t:embed name=note/>';
  expect(await views.fillAsync({ string }, { a: '1  \u00a0' })).toBe(' 1 \u00a0 x y');
});

test('looks in the folder Site last', () => {
  const files = { 'a.html': 'top', 'Site/a.html': 'site', 'Site/b.html': 'site' };
  const views = viewsWith(files, { type: 'site-template' });
  expect([views.fill('a'), views.fill('b')]).toEqual(['top', 'site']);
});
