import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect } from 'vitest';
import { anytemplate, ROOT } from '../support/command.js';
import { folderWith } from '../support/files.js';

/** A project in which anytemplate is installed. */
export function projectWith(files) {
  const folder = folderWith({ ...files, 'package.json': '{ "type": "module" }' });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/anytemplate'));
  return folder;
}

export function runBuild(folder, ...flags) {
  return anytemplate(folder, ['build', 'views', '--out', 'built.js', ...flags]);
}

/** The project's built module, minified for a browser, in a realm without Node and without eval. */
export async function loadBuilt(folder) {
  const contents = `
    export * from 'anytemplate/core';
    export { default as built } from './built.js';`;
  const { outputFiles, warnings } = await build({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    minify: true,
    write: false,
    globalName: 'bundle',
    platform: 'browser',
    logLevel: 'silent',
  });
  expect(warnings).toEqual([]);
  const warned = [];
  const web = {
    URL,
    crypto,
    TextEncoder,
    TextDecoder,
    ReadableStream,
    AbortController,
    AbortSignal,
    setTimeout,
    clearTimeout,
    queueMicrotask,
    performance,
  };
  const globals = { ...web, console: { warn: (text) => warned.push(text) } };
  const code = `'use strict'; ${outputFiles[0].text}; bundle`;
  const bundle = runInNewContext(code, globals, { contextCodeGeneration: { strings: false } });
  const viewsWith = (config) => bundle.createTemplates({ ...bundle.built, ...config });
  return { ...bundle, viewsWith, warned };
}

/** Builds a project that has these files, which must succeed. */
export async function builtOf(files, ...flags) {
  const folder = projectWith(files);
  const { status, stdout, stderr } = runBuild(folder, ...flags);
  expect(status, stdout + stderr).toBe(0);
  return { ...(await loadBuilt(folder)), folder, stderr };
}
