import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { type AnyNode, type Comment, type Identifier, type Literal, parse } from 'acorn';
import { isSyntaxNode } from '../../../compiler/syntax-node.js';

/** A use of a name in a declaration, by its offsets in the declaration's text. */
export interface Mention {
  name: string;
  start: number;
  end: number;
  /** `{ name }`, where renaming has to keep the key. */
  isShorthand: boolean;
}

export interface Declaration {
  /** With the comment above it, and without `export`. */
  text: string;
  mentions: Mention[];
}

/** The top level of one of our built modules. */
export interface Module {
  declarations: Map<string, Declaration>;
  imports: Map<string, { from: string; name: string }>;
}

function collectMentions(node: AnyNode, base: number, mentions: Mention[]): void {
  if (node.type === 'Identifier') {
    const { name, start, end } = node;
    mentions.push({ name, start: start - base, end: end - base, isShorthand: false });
    return;
  }
  const isFixedKey = 'computed' in node && !node.computed;
  const first = mentions.length;
  for (const [key, child] of Object.entries(node)) {
    if (key === 'label' || (isFixedKey && (key === 'key' || key === 'property'))) continue;
    for (const part of [child].flat())
      if (isSyntaxNode(part)) collectMentions(part, base, mentions);
  }
  const mention = mentions[first];
  if (node.type === 'Property' && node.shorthand && mention) mention.isShorthand = true;
}

function declaredNames(node: AnyNode): string[] {
  if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') {
    return node.id ? [node.id.name] : [];
  }
  if (node.type !== 'VariableDeclaration') return [];
  return node.declarations.flatMap(({ id }) => (id.type === 'Identifier' ? [id.name] : []));
}

function nameOf(node: Identifier | Literal): string {
  return node.type === 'Identifier' ? node.name : String(node.value);
}

function resolveImport(specifier: string, url: string): string {
  if (specifier.startsWith('node:')) return specifier;
  if (specifier.startsWith('.')) return new URL(specifier, url).href;
  return pathToFileURL(createRequire(url).resolve(specifier)).href;
}

export function readModule(url: string): Module {
  const code = readFileSync(new URL(url), 'utf8');
  const comments: Comment[] = [];
  const program = parse(code, { ecmaVersion: 'latest', sourceType: 'module', onComment: comments });
  const module: Module = { declarations: new Map(), imports: new Map() };
  for (const statement of program.body) {
    if (statement.type === 'ImportDeclaration') {
      const from = resolveImport(String(statement.source.value), url);
      for (const specifier of statement.specifiers) {
        const imported = specifier.type === 'ImportSpecifier' ? specifier.imported : undefined;
        const name = imported?.type === 'Identifier' ? imported.name : '*';
        module.imports.set(specifier.local.name, { from, name });
      }
      continue;
    }
    if (statement.type === 'ExportNamedDeclaration' && statement.source) {
      const from = resolveImport(String(statement.source.value), url);
      for (const { local, exported } of statement.specifiers) {
        module.imports.set(nameOf(exported), { from, name: nameOf(local) });
      }
    }
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (!node) continue;
    const comment = comments.find(
      ({ type, end }) => type === 'Block' && end + 1 === statement.start,
    );
    const heading = comment ? code.slice(comment.start, statement.start) : '';
    const declaration = { text: heading + code.slice(node.start, node.end), mentions: [] };
    collectMentions(node, node.start - heading.length, declaration.mentions);
    for (const name of declaredNames(node)) module.declarations.set(name, declaration);
  }
  return module;
}
