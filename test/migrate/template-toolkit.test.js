import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createTemplates } from 'anytemplate';
import { migrate } from 'anytemplate/migrate';
import { describe, expect, test } from 'vitest';
import { platform } from '../../dist/src/entries/platform.js';
import { describeTemplate } from '../../dist/src/migrate/describe.js';
import { folderWith } from '../support/files.js';
import { configFileFor } from './support.js';

const type = 'template-toolkit';
const loc = (text, ...args) => text.replace(/%(\d)/g, (_, place) => args[place - 1]);

async function migrated(files, { escape: mode = 'html', options = { FILTERS: { loc } } } = {}) {
  const isUsed = ([name]) => name === 'page.tt' || files['page.tt'].includes(name);
  const source = folderWith(Object.fromEntries(Object.entries(files).filter(isUsed)));
  const out = join(folderWith(), 'new');
  const config = { type, escape: mode, includePaths: [source], drivers: { [type]: options } };
  const configFile = configFileFor(config);
  const report = await migrate({ source, to: 'nunjucks', out, configFile });
  const written = (await import(pathToFileURL(join(out, 'anytemplate.config.mjs')))).default;
  return {
    page: report.files.find(({ file }) => file === 'page.tt'),
    text: readFileSync(join(out, 'page.njk'), 'utf8'),
    before: createTemplates(config),
    after: createTemplates(written),
  };
}

const PARTS = {
  'row.tt': '<td>[% row.name %][% title %]</td>',
  'sets.tt': '[% title = "inner" %]',
  'counts.tt': '[% loop.count %]',
  'frame.tt': '<main>[% title %][% content %]</main>',
  'forms.tt': `[% BLOCK field; PROCESS naming; f.seen = 1 %]<input id="[% id %]">[% label; END;
    BLOCK naming; count = count + 1; id = 'none';
      IF f.name; id = f.name; label = BLOCK %]<b>[% id %]</b>[% END; END;
    END;
    BLOCK tree; node.name; FOREACH kid IN node.kids; INCLUDE tree node = kid; END; END %]`,
  'lib.tt': '[% BLOCK cell %]<[% x %]>[% END; MACRO bold(v) BLOCK %]<b>[% v %]</b>[% END %]',
};

function dataWith() {
  const rows = [{ name: 'a<b', n: 2 }, { n: 0 }, { name: 'Zoë', n: 5 }];
  return { rows, title: 'T & U', name: 'outer', key: 'size', hash: { b: 1, a: '<' } };
}

describe.each(['html', 'none'])('with escape: %s', (mode) => {
  test.each([
    '[% FOREACH row IN rows; row.n; END; row.name %]',
    '[% FOREACH rows; name; loop.last; END; name %]',
    '[% FOREACH p IN hash; "$p.key=$p.value"; END; hash.$key; rows.size %]',
    '[% FOREACH row IN rows; IF row.n; NEXT IF row.n == 2; "x"; END; row.n; END %]',
    '[% FOREACH row IN rows; LAST UNLESS row.n; row.n; END; row.n; RETURN IF title; "end" %]',
    '[% FOREACH row IN rows; INCLUDE row.tt title = row.n; INCLUDE counts.tt; END; title %]',
    '[% INCLUDE sets.tt; title; PROCESS sets.tt; title %]',
    '[% INCLUDE row.tt title = "x"; INCLUDE row.tt %]',
    '[% WRAPPER frame.tt title = name %]<p>[% title %][% END %]',
    '[% PROCESS lib.tt; INCLUDE cell x = title; bold(name) _ title; x %]',
    '[% BLOCK b; name = name _ "!"; name; END; INCLUDE b; name; PROCESS b; name %]',
    '[% seen.a.b = title; l = []; l.push(name); DEFAULT x = 1; seen.a.b; l.join; x %]',
    '[% SWITCH title; CASE "a"; 1; CASE ["b", "c"]; 2; CASE; 3; END %]',
    '[%|loc(title)%]<b>%1</b>[%END%][%|loc(title)%]%1[%END%][% name | loc(title) | upper %]',
    '[% c = BLOCK %]<i>[% title %][% END; c | replace("T", "<br>"); c | loc; title | html %]',
    '[% TRY; "a"; INCLUDE none.tt; "b" IF name; CATCH; title; FINAL; "c"; END %]',
    '[% TRY; PROCESS sets.tt; CATCH; "never"; END; title %]',
    '[% i = 0; WHILE i < rows.size; i = i + 1; NEXT IF i == 2; LAST IF i > 3; i; END; i %]',
    '[% FOREACH row IN rows; i = 0; WHILE i < row.n; i = i + 1; loop.count; END; END %]',
    '[% PROCESS forms.tt; PROCESS field f = { name = name }; id; INCLUDE field f = hash; id %]',
    '[% PROCESS forms.tt; FOREACH f IN rows; NEXT UNLESS f; PROCESS field; f.seen; END; label; count %]',
    '[% IF (x = hash.none); 1; ELSIF (x = title); x; END; WHILE (row = rows.shift); row.n; END %]',
    '[% FOREACH row IN rows; gone = rows.pop; row.n; END; row.n %]',
    '[% FOREACH n IN ["tle", "tle.length"]; ${"ti$n"}; END %]',
    '[% c = BLOCK %]<i>[% title %][% END; "<%1" | loc(c); name | loc(c) %]',
    '[% PROCESS forms.tt; INCLUDE tree node = { name = title, kids = rows } %]',
    '[% total = 1; key = "total"; $key; x = " a "; x.trim; "|$x|" %]',
    '[% BLOCK b; n = n + 1; n; PROCESS b IF n < 3; END; n = 0; PROCESS b; n %]',
    '[% FOREACH k IN ["title", "other"]; $k = k; END; title; other; name %]',
    '[% FOREACH row IN rows; loop.prev.n; loop.next.n; END %]',
    '[% IF name == "a"; 1; ELSIF name == "a"; 2; END; USE date; date.format(9, "%S") %]',
  ])('%s', async (page) => {
    const {
      page: report,
      before,
      after,
    } = await migrated({ ...PARTS, 'page.tt': page }, { escape: mode });
    expect(report.status, report.notes.join('\n')).toBe('verified');
    expect(after.fill('page', dataWith())).toBe(before.fill('page', dataWith()));
  });
});

test('keeps names, comments and includes, and makes a macro of a block', async () => {
  const page = `[%# Rows %][% BLOCK cell %]<td>[% value %][% END %]
[% FOREACH row IN table %][% INCLUDE cell value = row.name %][% END %][% INCLUDE row.tt %]`;
  const { text } = await migrated({ 'page.tt': page, 'row.tt': '[% row %]' }, { options: {} });
  expect(text).toContain('{# Rows #}{% macro cell(value) %}<td>{{ value }}{% endmacro %}');
  expect(text).toContain('{% include "row.njk" %}');
});

test.each([
  ['[% TRY; a.save; CATCH; b; END %]', /TRY/],
  ['[% TRY; INCLUDE none.tt; CATCH; error.info; END %]', /TRY/],
  ['[% TRY; INCLUDE none.tt; CATCH other; b; END %]', /TRY/],
  ['[% a | eval %]', /"eval"/],
  ['[% STOP IF a %]', /STOP/],
])('%s is manual, with its line', async (code, advice) => {
  const { page, text } = await migrated({ 'page.tt': `\n${code}` });
  expect(page.status).toBe('manual');
  expect(page.notes.filter((note) => note.startsWith('line 2: ')).join()).toMatch(advice);
  expect(text).toContain('MANUAL');
});

test('vars lists what a template takes from outside', () => {
  const page = `[% own = 1; own; IF admin; INCLUDE row.tt; END;
    FOREACH user IN users; user.email; CGIAPP.embed('card'); END %]`;
  const folder = folderWith({ 'page.tt': page, 'row.tt': '[% title %]' });
  const { params, includes, components } = describeTemplate(
    join(folder, 'page.tt'),
    type,
    {},
    platform,
  );
  expect(params).toEqual([
    { name: 'admin', kind: 'condition' },
    { name: 'title', kind: 'value' },
    { name: 'users', kind: 'loop', fields: [{ name: 'email', kind: 'value' }] },
  ]);
  expect([includes, components]).toEqual([[join(folder, 'row.tt')], ['card']]);
});
