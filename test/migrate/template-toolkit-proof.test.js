import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { migrate } from 'anytemplate/migrate';
import nunjucks from 'nunjucks';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { migrated } from './support.js';

const type = 'template-toolkit';
const config = { type, escape: 'none' };

async function reportOn(page) {
  return (await migrated({ 'page.tt': page }, 'nunjucks', config)).entryOf('page.tt');
}

async function stockNunjucks(out, load) {
  const env = new nunjucks.Environment(new nunjucks.FileSystemLoader(out));
  const { default: helpers } = await load('helpers.mjs');
  for (const entry of Object.entries(helpers)) env.addFilter(...entry).addGlobal(...entry);
  return env;
}

test('stock Nunjucks does not escape the HTML that an include is given', async () => {
  const files = {
    'page.tt': '[% top = BLOCK %]<hr>[% END; WRAPPER a.tt %]<b>[% x; END; INCLUDE b.tt %]',
    'a.tt': '<p>[% content %]',
    'b.tt': '[% top %]',
  };
  const { out, load } = await migrated(files, 'nunjucks', { type });
  const env = await stockNunjucks(out, load);
  expect(env.render('page.njk', { x: '<' })).toBe('<p><b>&lt;<hr>');
});

test('each file that reaches a broken one is told of its fault', async () => {
  const page = '[% INCLUDE middle.tt %]';
  const files = {
    'a.tt': page,
    'b.tt': page,
    'middle.tt': '[% INCLUDE z.tt %]',
    'z.tt': '[% IF %]',
  };
  const { report } = await migrated(files, 'nunjucks', config);
  for (const { notes } of report.files) expect(notes.join()).toMatch(/line 1.*Unexpected/);
});

test('one file is migrated with what it includes from other folders', async () => {
  const root = folderWith({ 'pages/a.tt': '[% INCLUDE top.inc %]', 'top.inc': '[% x %]' });
  const given = { source: join(root, 'pages/a.tt'), to: 'nunjucks', out: folderWith() };
  const { files } = await migrate({ ...given, config: { ...config, includePaths: [root] } });
  expect(files).toMatchObject([
    { target: 'a.njk', status: 'verified' },
    { target: 'included/top.njk', status: 'verified' },
  ]);
});

test('the methods of a plugin work in Eta', async () => {
  const page = '[% USE table([1, 2], rows = 1); FOREACH row IN table.rows; row.join; END %]';
  const { statuses, after } = await migrated({ 'page.tt': page }, 'eta', config);
  expect([statuses['page.tt'], after.fill('page')]).toEqual(['verified', '1 2']);
});

describe('the search', () => {
  test.each([
    '[% FOREACH k IN ["a", "b", "c", "z"]; IF h.$k.0; IF k == "z"; 1; END; END; END %]',
    '[% h = { rare = ["a"] }; FOREACH k IN keys; FOREACH x IN h.$k; x; END; END %]',
    '[% IF may.$role; IF role == "owner"; 1; END; END %]',
    '[% hidden = 0; IF param(id, "hidden") == "yes"; hidden = 1; END; IF hidden; 1; END %]',
    '[% FOREACH k IN h.keys.sort; FOREACH j IN h.$k.keys; IF h.$k.$j.on == 7; j; END; END; END %]',
    '[% FOREACH item IN group.items; IF form.$item.name == item.value; 1; END; END %]',
    '[% t = col.type; SET t = "text" IF row.plain; IF t == "a"; 1; ELSIF t == "b"; 2; END %]',
    '[% IF a == "x" && b == "y" && c.d == "z" && e > 40 && !f; 1; END %]',
  ])('takes every branch of %s', async (page) => {
    const { status, coverage, notes } = await reportOn(page);
    expect([status, coverage.unreachable], notes.join()).toEqual(['verified', 0]);
  });
});

describe('a branch is unreachable', () => {
  test.each([
    '[% open = 0; FOREACH r IN rows; IF open; 1; END; IF r.a; open = 1; END; IF open; open = 0; END; END %]',
    '[% classes = []; classes.push(a); IF classes; 1; END %]',
    '[% t = a; IF t; UNLESS t; 1; END; END %]',
  ])('in %s', async (page) => {
    const { status, coverage } = await reportOn(page);
    expect([status, coverage.unreachable]).toEqual(['verified', 1]);
  });

  // Each needs a value that the search cannot guess, so a wrong excuse would show as verified.
  const rare = 'a * a == 998001';
  test.each([
    `[% x = 0; FOREACH r IN rows; IF x; 1; END; x = (${rare}); END %]`,
    `[% IF x; x = !(${rare}); UNLESS x; 1; END; END %]`,
    `[% IF h.x; g = h; g.x = !(${rare}); UNLESS h.x; 1; END; END %]`,
    `[% IF x; FOREACH r IN rows; UNLESS x; 1; END; x = !(${rare}); END; END %]`,
    `[% h = { x = 1 }; IF h.x; INCLUDE change.tt; UNLESS h.x; 1; END; END %]`,
  ])('but not in %s', async (page) => {
    const files = { 'page.tt': page, 'change.tt': `[% h.x = !(${rare}) %]` };
    const report = (await migrated(files, 'nunjucks', config)).entryOf('page.tt');
    expect([report.status, report.coverage.unreachable]).toEqual(['manual', 0]);
  });
});

describe('a shared block', () => {
  const files = {
    'lib.tt': '[% BLOCK tag; kind = "plain"; IF big; kind = "big"; END %]<[% kind %]>[% END %]',
    'a.tt': '[% PROCESS lib.tt; PROCESS tag big = 1; kind %]',
    'b.tt': '[% PROCESS lib.tt; FOREACH n IN [0, 1]; PROCESS tag big = n; END; kind %]',
  };

  test('is a macro, which runs on stock Nunjucks', async () => {
    const { report, out, load, textOf } = await migrated(files, 'nunjucks', config);
    expect(report.summary).toEqual({ verified: 3, differs: 0, manual: 0 });
    expect(report.parts).toEqual([]);
    expect(textOf('a.tt')).toContain('{% from "lib.njk" import tag with context %}');
    const env = await stockNunjucks(out, load);
    expect(env.render('b.njk')).toBe('<plain><big>big');
  });

  test('hands its variables back in Eta too', async () => {
    const { statuses, after } = await migrated(files, 'eta', config);
    expect([statuses['b.tt'], after.fill('b')]).toEqual(['verified', '<plain><big>big']);
  });

  test('keeps its callers from being verified, with its line', async () => {
    const lib = '\n[% BLOCK tag; IF a * a == 998001; 1; END; END %]';
    const { entryOf } = await migrated({ ...files, 'lib.tt': lib }, 'nunjucks', config);
    expect(entryOf('a.tt').status).toBe('manual');
    expect(entryOf('a.tt').notes.join()).toContain('line 2 of lib.tt: No data');
  });

  test('calls the block that each page defines', async () => {
    const { after, report } = await migrated(
      {
        'lib.tt': '[% BLOCK outer; INCLUDE inner IF on; END %]',
        'a.tt': '[% BLOCK inner; "A"; END; PROCESS lib.tt; INCLUDE outer %]',
        'b.tt': '[% BLOCK inner; "B"; END; PROCESS lib.tt; INCLUDE outer %]',
      },
      'nunjucks',
      config,
    );
    expect(report.summary.verified).toBe(3);
    expect(['a', 'b'].map((name) => after.fill(name, { on: 1 }))).toEqual(['A', 'B']);
  });

  test('is proven without the templates that the options put around a page', async () => {
    const drivers = { [type]: { PRE_PROCESS: 'lib.tt', WRAPPER: 'frame.tt' } };
    const frame = '[% IF title %]<h1>[% title %]</h1>[% END; content %]';
    const given = { ...files, 'frame.tt': frame, 'a.tt': '[% PROCESS tag; kind %]' };
    const { statuses, after, out } = await migrated(given, 'nunjucks', { ...config, drivers });
    expect(statuses['a.tt']).toBe('verified');
    expect(after.fill('a', { title: 'T' })).toBe('<h1>T</h1><plain>plain');
    expect(readFileSync(join(out, 'a.njk'), 'utf8')).toContain('{% include "frame2.njk" %}');
  });
});
