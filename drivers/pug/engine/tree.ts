/** What the driver uses of a node of Pug's syntax tree, or of an attribute in one. */
export interface Node {
  type?: string;
  line?: number;
  column?: number;
  filename?: string;
  nodes?: Node[];
  val?: unknown;
  test?: string;
  block?: Node;
  alternate?: Node;
  mustEscape?: boolean;
  debug?: boolean;
  attrs?: Node[];
  attributeBlocks?: Node[];
  filters?: Node[];
  /** Pug does not load the file of a node that has this. */
  str?: string;
  file?: { path: string; fullPath?: string; str?: string; raw?: Buffer; ast?: Node };
}

export interface Token {
  type: string;
  val?: unknown;
  loc: { start: { line: number } };
}

/** Visits every node and attribute. Pug's own walker leaves some out, and is not exported. */
export function walk(node: object, visit: (node: Node) => void): void {
  if (!Array.isArray(node)) visit(node);
  for (const [key, child] of Object.entries(node)) {
    if (typeof child === 'object' && child !== null && !LINKS.has(key)) walk(child, visit);
  }
}

/** Keys that lead to data, or to nodes that are elsewhere in the tree. */
const LINKS = new Set(['raw', 'parents', 'declaredBlocks']);
const PROSE = new Set<unknown>(['Text', 'Comment', 'BlockComment', 'Doctype']);
const LITERAL = /^(?:true|"[^"\\]*"|'[^'\\]*')$/;

/** The JavaScript in a tree. */
export function codeIn(tree: Node): string[] {
  const pieces: string[] = [];
  walk(tree, (node) => {
    if (PROSE.has(node.type)) return;
    for (const key of ['val', 'test', 'expr', 'obj', 'args']) {
      const piece: unknown = Reflect.get(node, key);
      if (typeof piece === 'string') pieces.push(piece);
    }
  });
  return pieces;
}

export function turnEscapingOff(tree: Node): void {
  walk(tree, (node) => {
    if (node.mustEscape) node.mustEscape = false;
  });
}

function cannotFail({ type, attrs = [], attributeBlocks = [] }: Node): boolean {
  if (type !== 'Tag') return PROSE.has(type);
  return attributeBlocks.length === 0 && attrs.every(({ val }) => LITERAL.test(String(val)));
}

/**
 * Pug notes its line before each node, which keeps it from joining their text. This keeps the
 * notes to the nodes that run code, and adds the one that `else if` lacks.
 */
export function placeLineNotes(tree: Node): void {
  const noted = new Set<Node>();
  walk(tree, (node) => {
    if (cannotFail(node)) node.debug = false;
    const next = node.alternate;
    if (next?.type !== 'Conditional' || noted.has(next)) return;
    noted.add(next);
    const file = JSON.stringify(next.filename);
    next.test = `pug_debug_line = ${next.line}, pug_debug_filename = ${file}, (${next.test}\n)`;
  });
}

const SIZE_CHECK = 'if (pug_html.length > pug_next) pug_next = pug.guard.check(pug_html);';

function isLoop({ type, val }: Node): boolean {
  if (type === 'Code') return /^\s*(?:for|while)\b/.test(String(val));
  return type === 'Each' || type === 'EachOf' || type === 'While';
}

/** Has each pass of a loop look at the size of the output. */
export function guardLoops(tree: Node): void {
  const loops = new Set<Node>();
  walk(tree, (node) => node.block && isLoop(node) && loops.add(node));
  for (const loop of loops) {
    const check = { type: 'Code', val: SIZE_CHECK, debug: false };
    loop.block = { type: 'Block', nodes: [check, loop.block as Node] };
  }
}
