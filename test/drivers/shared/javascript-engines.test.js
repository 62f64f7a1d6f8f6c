// What EJS and Eta have in common: waiting, promises, slots, params and generated code.
import { setTimeout as sleep } from 'node:timers/promises';
import { createTemplates, jsonForScript, safe, withContext } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { node, ROOT } from '../../support/command.js';
import { failureOf } from '../../support/files.js';

/** Templates are written as EJS with `it` for its locals, which takes little to make Eta. */
const ENGINES = [
  { type: 'ejs', options: { localsName: 'it' } },
  { type: 'ejs', options: { localsName: 'it', async: true } },
  { type: 'eta', options: { autoTrim: false } },
  { type: 'eta', options: { autoTrim: false, useWith: true, autoFilter: true } },
];

const helpers = {
  later: (value, delay = 0) => sleep(delay, value),
  fail: () => Promise.reject(new Error('down')),
  who: withContext(({ app }) => app.user),
  size: (value) => `${value} kB`,
  json: jsonForScript,
};
const components = { slow: (_, text) => sleep(1, `<${text}>`) };
const user = { load: async () => '<me>', fail: helpers.fail, name: 'Ada' };

describe.each(ENGINES)('$type with $options', ({ type, options }) => {
  function viewsOf(written, config) {
    const spelt = (text) => (type === 'eta' ? text.replaceAll('<%-', '<%~') : text);
    const sources = Object.fromEntries(
      Object.entries(written).map(([name, text]) => [name, spelt(text)]),
    );
    return createTemplates({
      type,
      sources,
      helpers,
      components,
      drivers: { [type]: options },
      ...config,
    });
  }
  const fill = (page, params, more) => viewsOf({ page, ...more }).fill('page', params);
  const fillAsync = (page, more) => viewsOf({ page, ...more }).fillAsync('page', { user });
  const includeAsync = type === 'eta' ? 'includeAsync' : 'include';
  const part = '<%= await later("<") %><%- embed("slow", it.n) %><%= later(">") %>';

  test.each([
    ['<%= it.user.load() %> <%- it.user.load() %> <%= later(null) %>', '&lt;me&gt; <me> '],
    ['<% const text = later("<") %><%= it.user ? text : "" %>', '&lt;'],
    ['<% for await (const n of [later(1), 2]) { %><%= later(n) %><% } %>', '12'],
    [
      '<%= (await Promise.all([1, 2].map(async (n) => size(await later(n))))).join() %>',
      '1 kB,2 kB',
    ],
    ['<%= later(1).then((n) => later(n + 1)) %>', '2'],
    [`<%- await ${includeAsync}("part", { n: 1 }) %>`, '&lt;<1>&gt;'],
    [
      `<% [1, 2].forEach((n) => { %><%- ${includeAsync}("part", { n }) %><% }) %>`,
      '&lt;<1>&gt;&lt;<2>&gt;',
    ],
    ['<%- include("outer") %>', '[&lt;<3>&gt;]'],
    ['<% later(0); fail(); it.user.fail() %>dropped', 'dropped'],
  ])('waits in %j', async (page, output) => {
    const more = { part, outer: '[<%- include("part", { n: 3 }) %>]' };
    expect(await fillAsync(page, more)).toBe(output);
    expect(
      await new Response(
        viewsOf({ page, ...more })
          .load('page')
          .stream({ user }),
      ).text(),
    ).toBe(output);
  });

  test('renders that wait at once each keep their own request and slots', async () => {
    const page = '<% await later(0, it.delay); slot("a", who()) %><%- include("part") %>';
    const views = viewsOf(
      { page, part: '<%= who() %>', frame: '<%= await who() %><%= it.slots.a %><%- it.body %>' },
      { layout: 'frame' },
    );
    const render = (name, delay) =>
      views.fillAsync({ file: 'page', app: { user: name } }, { delay });
    expect(await Promise.all([render('a', 9), render('b', 1)])).toEqual(['aaa', 'bbb']);
  });

  test.each([
    '<% if (fail()) { %>yes<% } %>',
    '<% if (false) { %><% } else if (it.user.fail()) { %><% } %>',
    '<% for (const one of fail()) { %><% } %>',
    '<%= it.user.fail().length %>',
    '<%= "a" + it.user.fail() %>',
    '<%= size(it.user.fail()) %>',
    '<%= [fail(), fail()] %>',
    '<%= [1, 2].filter(fail) %>',
    '<% var text = fail(); text += "!" %>',
    '<%- include(fail()) %>',
    '<%- embed(fail()) %>',
  ])('refuses the promise in %j, with its line', async (page) => {
    const reason = expect.stringContaining('was given a promise');
    await expect(fillAsync(`\n${page}\n<%= 1 %>`)).rejects.toMatchObject({ reason, line: 2 });
  });

  test.each([
    ['\n<%= fail() %>\n<%= 1 %>', 'page', 2],
    ['<% await later(1) %>\n<%= await fail() %>', 'page', 2],
    [`<%- await ${includeAsync}("broken") %>`, 'broken', 3],
    ['<%- include("broken") %>', 'broken', 3],
  ])('places the rejection in %j', async (page, file, line) => {
    const output = fillAsync(page, { broken: '\n\n<%= await fail() %>' });
    await expect(output).rejects.toMatchObject({ reason: 'down', file, line });
  });

  test.each([
    ['\n<%= await 1 %>', 'page', 2],
    ['\n<%= it.user.fail() %>', 'page', 2],
    ['\n<%- include("part") %>', 'part', 1],
  ])('a synchronous render of %j says what to use', (page, file, line) => {
    const reason = expect.stringContaining('fillAsync()');
    expect(failureOf(() => fill(page, { user }, { part }))).toMatchObject({ reason, file, line });
  });

  test('slot takes text, HTML and a block, and useLayout chooses the layout', async () => {
    const page = `<% useLayout("frame"); slot("a", it.user.load()); slot("a", () => { %><b><%= "<" %></b><% }) %>x`;
    const frame = '<%= it.slots.a %>|<%= it.body %>|<%- json("</") %>';
    expect(await fillAsync(page, { frame })).toBe('&lt;me&gt;<b>&lt;</b>|x|"\\u003c/"');
  });

  test('slot is no name until it is called, and yields to the template and the application', () => {
    expect(fill('<%= typeof slot %> <% const useLayout = (a) => a %><%= useLayout(1) %>')).toBe(
      'undefined 1',
    );
    expect(failureOf(() => fill('<%= slot %>')).reason).toBe('slot is not defined');
    const views = viewsOf(
      { page: '<%= slot("a", () => 1) %>' },
      { helpers: { slot: (a, b) => a + b() } },
    );
    expect(views.fill('page')).toBe('a1');
  });

  test('reads no param that the template does not, in includes either', () => {
    class Model {
      a = 1;
      get broken() {
        throw new Error('read');
      }
      get b() {
        return 2;
      }
    }
    const page = '<% it.c = 3 %><%- include("part", it) %><%- include("part", { c: 4 }) %>';
    const part = '<%= it.a %><%= it.b %><%= it.c %><%= Object.keys(it) %>';
    expect(fill(page, new Model(), { part })).toBe('123a,c124a,c');
    const proxy = new Proxy({}, { get: (_, name) => (name === 'a' ? 5 : undefined) });
    expect(fill('<%- include("part", {}) %>', proxy, { part: '<%= it.a %>' })).toBe('5');
  });

  test("a method of the params cannot change the caller's object", () => {
    const params = {
      n: 1,
      bump() {
        return ++this.n;
      },
    };
    const views = viewsOf({ page: '<%= it.bump() %><%= it.n %>' }, { helpers: {}, components: {} });
    expect([views.fill('page', params), views.fill('page', params)]).toEqual(['22', '22']);
  });

  test("a param's markup stays text beside every kind of safe input", () => {
    const safes = ['it.html', 'embed("card")', 'include("card")', 'it.slots?.a'];
    const joins = [
      'S + it.text',
      '`${S}${it.text}`',
      '[S, it.text]',
      'String(S).replace(/./, it.text)',
    ];
    for (const code of safes.flatMap((one) => joins.map((join) => join.replace(/S\b/, one)))) {
      const page = `<% slot("a", it.text) %><%= ${code} %>`;
      const views = viewsOf(
        { page, card: 'c', frame: `<%= ${code} %><%= it.slots.a %><%= it.body %>` },
        { layout: 'frame', components: { card: () => 'c' } },
      );
      expect(views.fill('page', { text: '<i>', html: safe('h') })).not.toContain('<');
    }
  });

  test('a function of the template prints its source as it was written', () => {
    const source = 'function show(a) { return a.b + document.title }';
    const page = `<% ${source} %><%- show %>|<%- show.toString() %>|<%- \`\${show}\` %>`;
    expect(fill(page)).toBe([source, source, source].join('|'));
  });

  test.each([
    ['<%= it.user.name.go() %>', 1, 'it.user.name.go is not a function'],
    ['<%= size({\n  a: 1,\n  b: gone,\n}) %>', 3, 'gone is not defined'],
    ['<% const one = () => {\n  return it.user\n} %>\n<%= one().a.b %>', 4, expect.any(String)],
    ['<%- include("gone", {\n  a: it.user.name,\n}) %>', 1, expect.stringContaining('not found')],
    ['<% for (const one of it.user) { %><% } %>', 1, expect.stringMatching(/^it.user is not/)],
  ])("words and places the failure of %j as the template's own", (page, line, reason) => {
    expect(failureOf(() => fill(page, { user }))).toMatchObject({ line, reason });
  });

  test('renders from recorded, strict code where none can be made, with helpers added later', () => {
    const data = type === 'ejs' || options.useWith ? '' : 'it.';
    const sources = {
      page: `<% for (i = 0; i < 2; i++) { var n = ${data}n + i %><%- include("part", { n }) %><% } %>`,
      part: '<%= size(await it.n) %>;',
    };
    if (type === 'eta') sources.page = sources.page.replace('<%-', '<%~');
    const config = JSON.stringify({ type, sources, drivers: { [type]: options } });
    const record = `
      import { codeKey } from './dist/src/core/generated-code.js';
      import { createTemplates } from 'anytemplate/core';
      import Driver from 'anytemplate/drivers/${type}';
      class Recording extends Driver {
        constructor({ host, ...setup }) {
          const makeFunction = (names, body) => {
            console.log(\`"\${codeKey(names, body)}"(\${names}) {\${body}\\n},\`);
            return host.makeFunction(names, body);
          };
          super({ ...setup, host: { ...host, makeFunction } });
        }
      }
      const views = createTemplates({ ...${config}, customDrivers: [Recording] });
      for (const name of ['page', 'part']) views.load(name);`;
    const run = (script, ...flags) =>
      node([...flags, '--input-type=module', '-e', script], { cwd: ROOT });
    const replay = `
      import { createTemplates } from 'anytemplate';
      const compiledCode = {${run(record).stdout}};
      const views = createTemplates({ ...${config}, compiledCode, helpers: { size: (n) => n + 'kB' } });
      process.stdout.write(await views.fillAsync('page', { n: 5 }));`;
    const { stdout, stderr } = run(replay, '--disallow-code-generation-from-strings');
    expect(stdout + stderr).toBe('5kB;6kB;');
  });
});
