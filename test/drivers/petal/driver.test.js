import { createTemplates, safe, TemplateSyntaxError } from 'anytemplate';
import { createTemplates as createBare } from 'anytemplate/core';
import PetalDriver from 'anytemplate/drivers/petal';
import { testDriverContract } from 'anytemplate/testing';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../../support/files.js';

testDriverContract(test, {
  driver: 'petal',
  config: { drivers: { petal: { error_on_include_error: true, max_includes: 1000 } } },
  templates: {
    variable: '<p>$name</p>',
    raw: '<p petal:content="structure name"/>',
    path: '<p>${user/name}</p>',
    condition: '<b petal:if="show">yes</b><b petal:if="not:show">no</b>',
    loop: '<i petal:repeat="item items">$item/name</i>',
    include: (name) => `<div><xi:include href="${name}"/></div>`,
    helper: '<p>${shout name}</p>',
    embed: (tag) => `<div><b petal:replace="structure ${tag}/embed 'card' 'x y' id"/></div>`,
    embedTags: ['CGIAPP', 'app'],
    embedInLoop: `<b petal:repeat="item items" petal:replace="CGIAPP/embed 'card' item/id"/>`,
    embedInCondition: `<b petal:condition="show" petal:replace="CGIAPP/embed 'card'"/>`,
    layout: '<main>$body</main>',
    syntaxError: '<p>\n&#233;<!--? gone -->\n<b class=x></b></p>',
    helperOnLine3: '<p>&#233;&#233;<!--? a\nb -->\n${shout name}</p>',
  },
});

function fill(string, params = {}, petal = {}, config = {}) {
  return createTemplates({ type: 'petal', drivers: { petal }, ...config }).fill({ string }, params);
}

const DATA = {
  word: 'a<b>"c"',
  zero: 0,
  none: null,
  off: false,
  list: ['p', 'q'],
  empty: [],
  stock: { pear: 2, 7: 'seven' },
  pick: 'pear',
  third: 1 / 3,
};

describe('markup', () => {
  test.each([
    ['<!-- <b> $word -->\n<p/>\n', '<!-- <b> $word -->\n<p></p>'],
    ['<!DOCTYPE a [<!ENTITY b "c">]><a/>', '<!DOCTYPE a [<!ENTITY b "c">]><a></a>'],
    ['<?var name="pick"?> $pick <p/>', 'pear $pick <p></p>'],
    ['<a/><b/> tail \n', '<a></a><b></b> tail \n'],
    ['<a/><?var name="pick"?>\n', '<a></a>pear\n'],
    ['<a z="1" y=\'"\' petal:attributes="x pick; z zero"/>', '<a z="0" y="&quot;" x="pear"></a>'],
    ['<a.b>&#x3C;&#xe9;&#x24;pick</a.b>', '<a.b>&lt;é$pick</a.b>'],
    ['<a><![CDATA[ <b> &#65; $pick ]]></a>', '<a><![CDATA[ <b> &#65; $pick ]]></a>'],
    ['<a b="<?var name="pick"?>"><!-- <?var name="zero"?> --></a>', '<a b="pear"><!-- 0 --></a>'],
    ['<a><?if name="off"?><b><?end?>x<?if name="off"?></b><?end?></a>', '<a>x</a>'],
    ['<a><?format x?><?if name="pick; zero"?>1<?else?>2<?end?></a>', '<a><?format x?>2</a>'],
    ['<petal:a petal:odd="1" metal:odd="1"/>', '<petal:a metal:odd="1"></petal:a>'],
  ])('%j', (template, expected) => {
    expect(fill(template, DATA)).toBe(expected);
  });

  test('HTML input decodes entities, and only HTML output has empty elements', () => {
    expect(fill('<BR a="&eacute;"/>', {}, { input: 'HTML' })).toBe('<BR a="é"></BR>');
    expect(fill('<hr petal:attr="a none"/>', {}, { output: 'HTML' })).toBe('<hr  />');
  });

  test.each([
    ['<a>\n<b></a>', '<b> is never closed'],
    ['<a>\n</b>', '</b> has no start tag: expected </a>'],
    ['<a\n checked/>', '"checked" needs a value'],
    ['<a>\n1 < 2</a>', 'stray "<"'],
    ['<a>\n<!-- a -- b --></a>', 'cannot hold "--"'],
    ['<a>\n${}</a>', 'needs an expression'],
    ['<a>\n<?if name="x"?></a>', 'has no <?end?>'],
    ['<a>\n<?else?></a>', 'has no <?if?>'],
    ['<a>\n<?var?></a>', 'needs name='],
    ['<a\n petal:repeat="list"/>', 'a name and a list'],
    ['<a>\n<xi:include/></a>', 'needs an href'],
  ])('refuses %j', (template, reason) => {
    const error = failureOf(() => fill(template));
    expect(error).toBeInstanceOf(TemplateSyntaxError);
    expect([error.line, error.reason]).toEqual([2, expect.stringContaining(reason)]);
  });
});

describe('statements and expressions', () => {
  test.each([
    ['${third} ${stock/7./}', '0.333333333333333 seven'],
    ['${fresh structure word} ${xml:pick} ${not:not:list}', 'a<b>"c" pear 1'],
    ['${set:textile pick}$textile ${var:string:pick}', 'pear pear'],
    ['${set:v stock}$v/pear ${set:v list}$v/0', '2 p'],
    ['<a petal:attributes="b off; c true:off; d false:pick"/>', '<a b=""  d=""></a>'],
    ['<a petal:omit-tag="zero" petal:content="set:zero pick"/>', '<a></a>'],
    ['<a petal:on-error="no" petal:replace="none/x"/>', 'no'],
    ['<a petal:on-error="&lt;no>" petal:for="it list">${it/x}</a>', '&lt;no&gt;'],
    ['<a petal:on-error="1"><b petal:on-error="2">${odd:x}</b></a>', '<a>2</a>'],
    ['<a petal:content="pick"><b petal:content="odd:x"/></a>', '<a>pear</a>'],
    ['<a petal:for="it list">${set:it pick}$it$__count__</a>$it', '<a>pear1</a><a>pear2</a>'],
    [
      '<a petal:for="it list">${set:n repeat/index}<b petal:for="to list">${n}$it$to</b></a>',
      '<a><b>0pp</b><b>0pq</b></a><a><b>1qp</b><b>1qq</b></a>',
    ],
    ['<a petal:content="string:\\$5\\; \\\\ ${true:empty}"/>', '<a>$5; \\ </a>'],
  ])('%j', (template, expected) => {
    expect(fill(template, DATA)).toBe(expected);
  });

  test.each([
    ['${none/x}', 'Cannot read "x" of null'],
    ['${list/length}', 'only digits'],
    ['${pick zero}', 'is no function'],
    ['${stock/pear zero}', 'is no function'],
    ['${7}', 'Expected the name'],
    ['<a petal:repeat="x gone"/>', 'needs a list, not undefined'],
  ])('%j fails', (template, reason) => {
    expect(failureOf(() => fill(template, DATA)).reason).toContain(reason);
  });

  test('calls functions and methods, with arguments for the last step', () => {
    class User {
      #word = 'hi ';
      greet(...args) {
        return this.#word + args.join('+');
      }
    }
    const params = { user: new User(), name: 'Al', find: () => new User() };
    expect(fill("${user/greet 'a b' --c name '6'}", params)).toBe('hi a b+c+Al+6');
    expect(fill('${find/greet "it\\"s" \'a\\\\\'}', params)).toBe('hi it&quot;s+a\\');
  });

  test('gives own modifiers the scope and the rest', () => {
    const modifiers = {
      shout: (scope, rest) => `${scope.evaluate(rest)}!`,
      'bump:': (scope, name) => scope.set(name, scope.get(name) + 1),
    };
    expect(fill('${shout:string:x$name}', { name: 'Al' }, { modifiers })).toBe('xAl!');
    const loop = '<i petal:for="n all">${bump:n}${shout:n}</i>';
    expect(fill(loop, { all: new Set([1, 5]) }, { modifiers })).toBe('<i>2!</i><i>6!</i>');
  });

  test('a helper is also a modifier, and a variable that has no value', () => {
    const helpers = { year: () => 1999, twice: (text) => text + text };
    expect(fill('$year ${twice:string:a$year}', {}, {}, { helpers })).toBe('1999 a1999a1999');
    expect(fill('$year', { year: 5 }, {}, { helpers })).toBe('5');
  });

  test('reaches nothing of JavaScript, and changes no params', () => {
    const params = Object.freeze({ stock: Object.freeze({}) });
    const template = '${set:__proto__ stock}[$constructor$stock/constructor$stock/__proto__]';
    expect(fill(template, params)).toBe('[]');
  });
});

describe('escaping', () => {
  test('safe() stays trusted inside string:', () => {
    const params = { trusted: safe('<i>'), word: '<' };
    const template = '<a petal:def="v string:&lt;$trusted$word">${v} ${structure v}</a>';
    expect(fill(template, params)).toBe('<a>&lt;<i>&lt; <<i><</a>');
  });

  test('a string: with a trusted piece reaches a component with the others escaped', () => {
    const components = { show: (_, html) => `${html}` };
    const template = `<a petal:def="v string:$trusted$word" petal:content="CGIAPP/embed 'show' v"/>`;
    const params = { trusted: safe('<i>'), word: '<' };
    expect(fill(template, params, {}, { components })).toBe('<a><i>&lt;</a>');
  });

  test('a param cannot end a comment', () => {
    expect(fill('<a><!-- $aa --></a>', { aa: '1>0 --> x' })).toBe('<a><!-- 1>0 --&gt; x --></a>');
  });
});

test('the entry is a driver for anytemplate/core, and the embed needs no xmlns:tal', () => {
  const components = { cart: (_, id) => `<b>${id}</b>` };
  const views = createBare({ type: 'petal', customDrivers: [PetalDriver], components });
  const string = `<span tal:replace="structure CGIAPP/embed 'cart' id"/>`;
  expect(views.fill({ string }, { id: 7 })).toBe('<b>7</b>');
});

test('accepts the housekeeping options, and refuses an unknown format', () => {
  expect(fill('x', {}, { disk_cache: 0, taint: 1, encode_charset: 'utf8' })).toBe('x');
  expect(failureOf(() => fill('x', {}, { output: 'SGML' })).path).toBe('drivers.petal.output');
});
