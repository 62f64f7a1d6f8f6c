import { hasExtension, type Source } from '../../../src/core/driver-kit.js';
import type { Options, Pug } from '../engine/index.js';
import { type Node, type Token, walk } from '../engine/tree.js';
import { nameOf, type Reference } from './files.js';

export interface ParseSetting {
  pug: Pug;
  options: Options;
  extensions: readonly string[];
}

export interface Parsed {
  tree: Node;
  /** The nodes that name other files, and what each says. */
  nodes: Node[];
  references: Reference[];
}

const REFERENCES = new Set<unknown>(['Include', 'RawInclude', 'Extends']);

/** Pug does not export its parser, so this starts a compile and leaves it with the tree. */
export function parse(source: Source, { pug, options, extensions }: ParseSetting): Parsed {
  const parsed: Parsed = { tree: {}, nodes: [], references: [] };
  const written = new Map<string, string>();
  // Pug adds ".pug" to a bare name, and takes any other extension for plain text.
  const keepName = (token: Token): Token => {
    const name = String(token.val).trim();
    if (token.type !== 'path' || name.endsWith('.pug')) return token;
    const isTemplate = !hasExtension(name) || extensions.some((end) => end && name.endsWith(end));
    const val = isTemplate ? `${name}.pug` : name;
    written.set(`${token.loc.start.line} ${val}`, name);
    return { ...token, val };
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
    if (thrown !== parsed) throw thrown;
  }
  walk(parsed.tree, (node) => {
    const { type, file, line, column } = node;
    if (!file || !REFERENCES.has(type)) return;
    const name = written.get(`${file.line} ${file.path}`) ?? file.path;
    parsed.nodes.push(node);
    parsed.references.push({ type: type as Reference['type'], name, line, column });
  });
  return parsed;
}
