import {
  asTemplateError,
  type Source,
  type TemplateError,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import { type Functions, namesIn } from '../../shared/functions.js';
import { type Acorn, findSyntaxFault } from '../../shared/javascript/parse.js';
import type { Options, Plugin } from '../engine/index.js';
import {
  codeIn,
  guardLoops,
  type Node,
  placeLineNotes,
  turnEscapingOff,
  walk,
} from '../engine/tree.js';
import { type Files, type LoadSetting, nameOf } from './files.js';

export interface Setting extends LoadSetting {
  acorn: Acorn;
  functions: Functions;
  escape: 'html' | 'none';
}

export interface Generated {
  /** The statements of the template's function, whose parameter is `locals`. */
  body: string;
  /** The names in the template's code, and whether it calls each. */
  names: Map<string, boolean>;
}

const HEAD = 'function template(locals) {';
const LINE_NOTE = /pug_debug_line = (\d+)[;,] ?pug_debug_filename = ("(?:[^"\\]|\\.)*")/g;

/** The tree has been through these steps of the user's plugins already. */
const PARSING_STEPS = {
  preLex: null,
  postLex: null,
  preParse: null,
  postParse: null,
  preLoad: null,
};

function giveBuffers(tree: Node): Node {
  walk(tree, ({ filters, file }) => {
    if (file && filters?.length) file.raw = Buffer.from(file.str ?? '');
  });
  return tree;
}

/** Pug turns the node of a filter into text, and only then runs the filter for its value. */
function filterFailure(thrown: unknown, tree: Node, files: Files): unknown {
  let failure = thrown;
  walk(tree, ({ type, val, filename, line, column }) => {
    if (type !== 'Text' || val !== undefined || failure !== thrown) return;
    const place = files.placeOf(filename, line, column);
    failure = files.withChain(asTemplateError(thrown, place, TemplateSyntaxError), filename);
  });
  return failure;
}

/** Runs the rest of Pug's compiler, from its filters on, over a loaded tree. */
export function generate(
  tree: Node,
  source: Source,
  setting: Setting,
  files: Files,
  over?: Options,
): Generated {
  const { pug, options, functions } = setting;
  let names = new Map<string, boolean>();
  let filtered: Node = {};
  const first: Plugin = {
    preLoad: () => tree,
    postLoad(copy) {
      filtered = giveBuffers(copy);
      return filtered;
    },
  };
  const last: Plugin = {
    preCodeGen(linked, compiler) {
      names = namesIn(codeIn(linked));
      compiler.globals = [...(compiler.globals ?? []), 'pug_next', ...functions.calledAmong(names)];
      if (setting.escape === 'none') turnEscapingOff(linked);
      placeLineNotes(linked);
      guardLoops(linked);
      return linked;
    },
  };
  const own = (options.plugins ?? []).map((plugin) =>
    Object.assign(Object.create(plugin), PARSING_STEPS),
  );
  const all = {
    ...options,
    filename: nameOf(source),
    plugins: [first, ...own, last],
    name: 'template',
    module: false,
    inlineRuntimeFunctions: false,
    // Left unset, it notes lines and does not put every source into the function.
    compileDebug: options.compileDebug === false ? false : undefined,
    ...over,
  };
  try {
    const code = pug.compileClient('', all);
    return { names, body: code.slice(code.indexOf(HEAD) + HEAD.length, code.lastIndexOf('}')) };
  } catch (thrown) {
    throw 'msg' in Object(thrown) ? thrown : filterFailure(thrown, filtered, files);
  }
}

/** Pug does not check the JavaScript after `-` until it is part of the whole function. */
export function badJavaScript(
  tree: Node,
  source: Source,
  setting: Setting,
  files: Files,
): TemplateError | undefined {
  const { body } = generate(tree, source, setting, files, { self: true, compileDebug: undefined });
  const code = body.slice(
    body.indexOf('try {') + 'try {'.length,
    body.lastIndexOf('} catch (err)'),
  );
  const fault = findSyntaxFault(setting.acorn, code);
  const note = fault && [...code.slice(0, fault.offset + 1).matchAll(LINE_NOTE)].at(-1);
  if (!fault || !note) return undefined;
  const filename: unknown = JSON.parse(note[2] ?? '');
  const noted = Number(note[1]);
  // A block of code has one note, so its lines are told apart by their text.
  const before = code.slice(note.index, fault.offset).split('\n');
  const text = (before.at(-1) + (code.slice(fault.offset).split('\n', 1)[0] ?? '')).trim();
  const inBlock = noted + before.length - 1;
  const lines = files.placeOf(filename)?.source.text.split('\n') ?? [];
  const place = files.placeOf(filename, lines[inBlock - 1]?.trim() === text ? inBlock : noted);
  const error = new TemplateSyntaxError(fault.message, { place, cause: fault });
  return files.withChain(error, filename);
}
