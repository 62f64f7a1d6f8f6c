import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createTemplates, TemplateNotFoundError } from 'anytemplate';
import { describe, expect, test } from 'vitest';
import { folderWith, viewsWith, writeFiles } from '../../support/files.js';

describe('the cache', () => {
  test('compiles a template once, unless objectCaching is off', () => {
    const views = viewsWith({ 'page.html': 'x' });
    expect(views.load('page').object).toBe(views.load('page').object);
    const uncached = { file: 'page', drivers: { native: { objectCaching: false } } };
    expect(views.load(uncached).object).not.toBe(views.load(uncached).object);
  });

  test('is bounded, and keeps what is in use', () => {
    const views = createTemplates({ cacheSize: 10 });
    const objectOf = (string) => views.load({ string }).object;
    const [used, unused] = [objectOf('used'), objectOf('unused')];
    for (let count = 0; count < 30; count++) {
      objectOf(`other ${count}`);
      expect(objectOf('used')).toBe(used);
    }
    expect(objectOf('unused')).not.toBe(unused);
  });

  test('is shared only between Templates that name the same storageClass', () => {
    const baseDir = folderWith({ 'page.html': 'x' });
    const objectOf = (storageClass) =>
      createTemplates({ baseDir, drivers: { native: { storageClass } } }).load('page').object;
    expect(objectOf('a')).toBe(objectOf('a'));
    expect(objectOf('a')).not.toBe(objectOf('b'));
    expect(objectOf()).not.toBe(objectOf());
  });

  test('with reload notices a new file that goes before the old one', () => {
    const baseDir = folderWith({ 'page.html': 'old' });
    const views = createTemplates({ baseDir, type: ['nunjucks', 'native'] });
    expect(views.fill('page')).toBe('old');
    writeFiles(baseDir, { 'page.njk': 'new' });
    expect(views.fill('page')).toBe('new');
  });

  test('without reload needs the disk no more', () => {
    const baseDir = folderWith({ 'v/page.njk': '{% include "part" %}', 'v/part.njk': 'part' });
    const views = createTemplates({ baseDir, includePaths: 'v', type: 'nunjucks', reload: false });
    views.fill('page');
    rmSync(join(baseDir, 'v'), { recursive: true });
    expect([views.fill('page'), views.load('page').output()]).toEqual(['part', 'part']);
  });
});

describe('confinement', () => {
  const files = { 'views/page.html': 'page', 'views-private/secret.html': 'secret' };

  test('refuses names that lead out of the include paths', () => {
    const baseDir = folderWith(files);
    symlinkSync(join(baseDir, 'views-private'), join(baseDir, 'views/linked'));
    const views = createTemplates({ baseDir, includePaths: 'views' });
    const absolute = join(baseDir, 'views-private/secret.html');
    for (const name of ['../views-private/secret', absolute, 'linked/secret', 'page\0']) {
      expect(() => views.load(name)).toThrow(TemplateNotFoundError);
    }
  });

  test('allows an include path that is itself a link, and an absolute name inside it', () => {
    const baseDir = folderWith(files);
    symlinkSync(join(baseDir, 'views'), join(baseDir, 'current'));
    const views = createTemplates({ baseDir, includePaths: 'current' });
    expect(views.fill(join(baseDir, 'current/page.html'))).toBe('page');
  });

  test('asks a sources function for no name that climbs or is absolute', () => {
    const asked = [];
    const views = viewsWith({}, { sources: (name) => void asked.push(name) });
    for (const name of ['../x', 'a/../../x', '..', '/etc/x', '..\\x']) {
      expect(() => views.load(name)).toThrow(TemplateNotFoundError);
    }
    expect(asked.filter((name) => /^(?:\.\.(?:[\\/]|$)|\/)/.test(name))).toEqual([]);
  });
});
