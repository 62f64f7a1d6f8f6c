/** What the driver uses of a node of Pug's syntax tree, or of an attribute in one. */
export interface Node {
  type?: string;
  name?: string;
  call?: boolean;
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
  file?: { path: string; line?: number; fullPath?: string; str?: string; raw?: Buffer; ast?: Node };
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
