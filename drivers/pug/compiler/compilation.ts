import {
  asTemplateError,
  type Place,
  type Source,
  type TemplateError,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import { type Acorn, ScriptFault } from '../../shared/javascript/parse.js';
import { Script } from '../../shared/javascript/script.js';
import type { Options, Plugin } from '../engine/index.js';
import type { CodePlace } from '../engine/template.js';
import { type Node, walk } from '../engine/tree.js';
import { type File, type Files, nameOf, type Reference } from './files.js';
import { type Parsed, type ParseSetting, parse } from './parse.js';
import { rewrite } from './rewrite.js';
import { addSlotMixin, guardLoops, numberPlaces, turnEscapingOff } from './tree-edits.js';

export interface Setting extends ParseSetting {
  acorn: Acorn;
  embedNames: readonly string[];
  escape: 'html' | 'none';
}

const HEAD = 'function template(locals) {';
const PLACE_NOTE = /pug_debug_line = (\d+)/g;

/** The tree has been through these steps of the user's plugins already. */
const PARSING_STEPS = {
  preLex: null,
  postLex: null,
  preParse: null,
  postParse: null,
  preLoad: null,
};

/** Pug copies the tree as JSON before this step, which a Buffer would not survive. */
function giveBuffers(tree: Node): Node {
  walk(tree, ({ filters, file }) => {
    if (file && filters?.length) file.raw = Buffer.from(file.str ?? '');
  });
  return tree;
}

/** Takes one template through Pug's compiler. */
export class Compilation {
  private readonly parsedFiles = new Map<string, Parsed>();
  private places: CodePlace[] = [];

  constructor(
    private readonly load: () => Setting,
    private readonly files: Files,
  ) {}

  referencesIn(source: Source): Reference[] {
    return this.parsed(source).references;
  }

  /** The body of a `MakeTemplate`, once the files are loaded. */
  code(): string {
    const { acorn, embedNames } = this.load();
    const page = this.files.list[0] as File;
    const tree = this.files.hasParents
      ? this.joined(page, new Set())
      : { type: 'Block', nodes: [] };
    try {
      const script = new Script(acorn, this.generate(tree));
      if (script.firstAwait) throw new ScriptFault('Unexpected await', script.firstAwait.start);
      return rewrite(script, embedNames, this.places);
    } catch (thrown) {
      const isJavaScript = thrown instanceof ScriptFault || 'babylonError' in Object(thrown);
      const located = isJavaScript ? this.badJavaScript(tree) : undefined;
      throw located ?? this.files.syntaxError(thrown, page.source);
    }
  }

  private parsed(source: Source): Parsed {
    const setting = this.load();
    try {
      const parsed = this.parsedFiles.get(nameOf(source)) ?? parse(source, setting);
      this.parsedFiles.set(nameOf(source), parsed);
      return parsed;
    } catch (thrown) {
      throw this.files.syntaxError(thrown, source);
    }
  }

  /** The tree of a file, with what it names in place, as Pug's own loader would leave it. */
  private joined(file: File, done: Set<File>): Node {
    const { tree, nodes } = this.parsed(file.source);
    if (done.has(file)) return tree;
    done.add(file);
    for (const [index, node] of nodes.entries()) {
      const linked = file.links[index] as File;
      const ast = node.type === 'RawInclude' ? undefined : this.joined(linked, done);
      const { source } = linked;
      node.str = '';
      node.file = { path: '', ...node.file, fullPath: nameOf(source), str: source.text, ast };
    }
    return tree;
  }

  /** Runs the rest of Pug's compiler, from its filters on, and gives the body of its function. */
  private generate(tree: Node, over?: Options): string {
    const { pug, options, escape: mode } = this.load();
    let filtered: Node = {};
    let isNumbered = false;
    const first: Plugin = {
      preLoad: () => tree,
      postLoad(copy) {
        filtered = giveBuffers(copy);
        return filtered;
      },
    };
    const last: Plugin = {
      preCodeGen: (linked) => {
        if (mode === 'none') turnEscapingOff(linked);
        this.places = numberPlaces(linked, (name) => this.files.named(name)?.index ?? 0);
        isNumbered = true;
        guardLoops(linked);
        addSlotMixin(linked);
        return linked;
      },
    };
    const own = (options.plugins ?? []).map((plugin) =>
      Object.assign(Object.create(plugin), PARSING_STEPS),
    );
    try {
      const code = pug.compileClient('', {
        ...options,
        filename: nameOf((this.files.list[0] as File).source),
        plugins: [first, ...own, last],
        globals: [...(options.globals ?? []), 'pug_next'],
        name: 'template',
        module: false,
        inlineRuntimeFunctions: false,
        // Left unset, it notes lines and does not put every source into the function.
        compileDebug: options.compileDebug === false ? false : undefined,
        ...over,
      });
      return code.slice(code.indexOf(HEAD) + HEAD.length, code.lastIndexOf('}'));
    } catch (thrown) {
      const { msg, line, column } = Object(thrown);
      if (typeof msg !== 'string') throw this.filterFailure(thrown, filtered);
      throw isNumbered ? this.errorAt({ ...this.placeOf(line), column }, msg, thrown) : thrown;
    }
  }

  private placeOf(number: number): Place {
    const [file = 0, line] = this.places[number] ?? [];
    return { source: (this.files.list[file] as File).source, line };
  }

  private errorAt(place: Place, reason: string, cause: unknown): TemplateError {
    return this.files.withChain(new TemplateSyntaxError(reason, { place, cause }), place.source);
  }

  /** Pug turns the node of a filter into text, and only then runs the filter for its value. */
  private filterFailure(thrown: unknown, tree: Node): unknown {
    let failure = thrown;
    walk(tree, ({ type, val, filename, line, column }) => {
      const source = this.files.named(filename)?.source;
      if (type !== 'Text' || val !== undefined || failure !== thrown || !source) return;
      const error = asTemplateError(thrown, { source, line, column }, TemplateSyntaxError);
      failure = this.files.withChain(error, source);
    });
    return failure;
  }

  /** Pug does not check the JavaScript after `-` until it is part of the whole function. */
  private badJavaScript(tree: Node): TemplateError | undefined {
    const body = this.generate(tree, { self: true, compileDebug: undefined });
    const start = body.indexOf('try {') + 'try {'.length;
    const code = body.slice(start, body.lastIndexOf('} catch (err)'));
    const fault = faultIn(this.load().acorn, code);
    const note = fault && [...code.slice(0, fault.offset + 1).matchAll(PLACE_NOTE)].at(-1);
    if (!fault || !note) return undefined;
    const { source, line: noted = 1 } = this.placeOf(Number(note[1]));
    // A block of code has one note, so its lines are told apart by their text.
    const before = code.slice(note.index, fault.offset).split('\n');
    const text = (before.at(-1) + (code.slice(fault.offset).split('\n', 1)[0] ?? '')).trim();
    const inBlock = noted + before.length - 1;
    const line = source.text.split('\n')[inBlock - 1]?.trim() === text ? inBlock : noted;
    return this.errorAt({ source, line }, fault.message, fault);
  }
}

function faultIn(acorn: Acorn, code: string): ScriptFault | undefined {
  try {
    const { firstAwait } = new Script(acorn, code);
    const reason = 'Pug cannot await. Print the promise as it is, or make it a param';
    return firstAwait && new ScriptFault(reason, firstAwait.start);
  } catch (thrown) {
    if (thrown instanceof ScriptFault) return thrown;
    throw thrown;
  }
}
