import {
  asTemplateError,
  type CompileContext,
  hasExtension,
  type Limits,
  limitError,
  type Place,
  type Source,
  TemplateError,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import type { Options, Pug } from '../engine/index.js';
import { type Node, type Token, walk } from '../engine/tree.js';

interface Step {
  name: string;
  place: Place;
}

/** What a file comes to, with all that is included into it. */
interface Measure {
  size: number;
  depth: number;
  includes: number;
  expansion: number;
}

interface File {
  source: Source;
  /** The tag that first led to it. */
  step: Step | undefined;
}

interface Loaded {
  tree: Node;
  measure: Measure;
}

export interface LoadSetting {
  pug: Pug;
  options: Options;
  limits: Limits;
  extensions: readonly string[];
}

const REFERENCES = new Set<unknown>(['Include', 'RawInclude', 'Extends']);

/** Pug notes the file of a node only if it has a name. */
export function nameOf(source: Source): string {
  return source.file ?? '(string)';
}

/** The files of one template, for the errors that name them. */
export class Files {
  readonly byName = new Map<string, File>();

  placeOf(filename: unknown, line?: number, column?: number): Place | undefined {
    const source = this.byName.get(String(filename))?.source;
    return source && { source, line, column };
  }

  /** Adds the includes that lead from the page to a file. */
  withChain(error: TemplateError, filename: unknown): TemplateError {
    let step = this.byName.get(String(filename))?.step;
    for (; step; step = this.byName.get(nameOf(step.place.source))?.step) {
      error.addStep('include', step.name).locate(step.place);
    }
    return error;
  }

  /** An error of Pug's compiler, which may not know that it is in `current`. */
  syntaxError(thrown: unknown, current: Source): TemplateError {
    if (thrown instanceof TemplateError) return thrown;
    const { msg, filename = nameOf(current), line, column } = Object(thrown);
    const error =
      typeof msg === 'string'
        ? new TemplateSyntaxError(msg, {
            place: this.placeOf(filename, line, column),
            cause: thrown,
          })
        : asTemplateError(thrown, { source: current }, TemplateSyntaxError);
    return this.withChain(error, filename);
  }
}

/**
 * Loads a template's includes and parents. Pug would parse a file each time it is named, and
 * never end on a cycle. This parses each once, and measures the whole before it is put together.
 */
export class TreeLoader {
  /** False if `check` read a missing parent as empty, so that there is nothing to link. */
  hasParents = true;
  private readonly loaded = new Map<string, Loaded>();

  constructor(
    private readonly setting: LoadSetting,
    private readonly context: CompileContext,
    private readonly files: Files,
  ) {}

  load(source: Source, step?: Step, level = 0): Loaded {
    this.files.byName.set(nameOf(source), { source, step });
    const { tree, written } = this.parse(source);
    const references: Node[] = [];
    walk(tree, (node) => REFERENCES.has(node.type) && references.push(node));
    const measure = { size: source.text.length, depth: 0, includes: 0, expansion: 0 };
    for (const node of references) {
      const name = written.get(node.line) ?? node.file?.path ?? '';
      const place = { source, line: node.line, column: node.column };
      const inner = this.attach(node, { name, place }, level + 1);
      measure.size += inner.size;
      measure.depth = Math.max(measure.depth, inner.depth + 1);
      measure.includes += inner.includes + 1;
      measure.expansion += inner.expansion + inner.includes + 1;
      this.checkLimit('includeDepth', level + measure.depth, place);
      this.checkLimit('expansion', measure.expansion, place);
      this.checkLimit('sourceSize', measure.size, place);
    }
    this.loaded.set(nameOf(source), { tree, measure });
    return { tree, measure };
  }

  private attach(node: Node, step: Step, level: number): Measure {
    const source = this.read(node, step);
    const file = { path: step.name, fullPath: nameOf(source), str: source.text };
    node.str = '';
    node.file = { ...node.file, ...file };
    if (node.type === 'RawInclude') {
      return { size: source.text.length, depth: 0, includes: 0, expansion: 0 };
    }
    const known = this.loaded.get(nameOf(source));
    const isCycle = !known && this.files.byName.has(nameOf(source));
    this.checkLimit('includeDepth', isCycle ? Infinity : level, step.place);
    const { tree, measure } = known ?? this.load(source, step, level);
    node.file.ast = tree;
    return measure;
  }

  private read(node: Node, { name, place }: Step): Source {
    try {
      const found = this.context.readIfExists(name, place.source);
      if (!found && node.type === 'Extends') this.hasParents = false;
      return found ?? this.context.read(name, place);
    } catch (thrown) {
      throw this.files.withChain(asTemplateError(thrown, place), nameOf(place.source));
    }
  }

  private checkLimit(limit: keyof Limits, amount: number, place: Place): void {
    const { limits } = this.setting;
    if (amount <= limits[limit]) return;
    throw this.files.withChain(limitError(limit, limits, place), nameOf(place.source));
  }

  /** Pug does not export its parser, so this starts a compile and leaves it with the tree. */
  private parse(source: Source): { tree: Node; written: Map<number | undefined, string> } {
    const { pug, options, extensions } = this.setting;
    const parsed = { tree: {}, written: new Map<number | undefined, string>() };
    // Pug adds ".pug" to a bare name, and takes any other extension for plain text.
    const keepName = (token: Token): Token => {
      if (token.type !== 'path') return token;
      const name = String(token.val).trim();
      parsed.written.set(token.loc.start.line, name);
      const isTemplate = !hasExtension(name) || extensions.some((end) => end && name.endsWith(end));
      return { ...token, val: isTemplate ? `${name}.pug` : name };
    };
    const plugin = {
      postLex: (tokens: Token[]): Token[] => tokens.map(keepName),
      preLoad(tree: Node): never {
        parsed.tree = tree;
        throw parsed;
      },
    };
    const plugins = [...(options.plugins ?? []), plugin];
    try {
      pug.compileClient(source.text, { ...options, filename: nameOf(source), plugins });
    } catch (thrown) {
      if (thrown !== parsed) throw this.files.syntaxError(thrown, source);
    }
    return parsed;
  }
}
