import type { CodePlace } from '../engine/template.js';
import { type Node, walk } from '../engine/tree.js';

// Changes to the linked tree, before Pug makes code of it.

const PROSE = new Set<unknown>(['Text', 'Comment', 'BlockComment', 'Doctype']);
const LITERAL = /^(?:true|"[^"\\]*"|'[^'\\]*')$/;

/** Each once, though a block may stand in several places. */
function nodesOf(tree: Node): Node[] {
  const nodes = new Set<Node>();
  walk(tree, (node) => nodes.add(node));
  return [...nodes];
}

function codeNode(val: string): Node {
  return { type: 'Code', val, debug: false };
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
 * Pug notes its file and line before each node, which keeps it from joining their text. This has it
 * note one number instead, only before the nodes that run code, and also before an `else if`.
 */
export function numberPlaces(tree: Node, indexOf: (filename: unknown) => number): CodePlace[] {
  // Pug makes no note of a line 0.
  const places: CodePlace[] = [[0, 1]];
  const numbers = new Map<string, number>();
  const nodes = nodesOf(tree);
  for (const node of nodes) {
    if (cannotFail(node)) node.debug = false;
    if (!node.line || PROSE.has(node.type)) continue;
    const place = [indexOf(node.filename), node.line] as const;
    node.line = numbers.get(`${place}`) ?? places.push(place) - 1;
    node.filename = undefined;
    numbers.set(`${place}`, node.line);
  }
  for (const next of new Set(nodes.map(({ alternate }) => alternate))) {
    if (next?.type === 'Conditional') next.test = `pug_debug_line = ${next.line}, (${next.test}\n)`;
  }
  return places;
}

const SIZE_CHECK = 'if (pug_html.length > pug_next) pug_next = pug.guard.check(pug_html);';

function isLoop({ type, val }: Node): boolean {
  if (type === 'Code') return /^\s*(?:for|while|do)\b/.test(String(val));
  return type === 'Each' || type === 'EachOf' || type === 'While';
}

/** Has each pass of a loop look at the size of the output. */
export function guardLoops(tree: Node): void {
  for (const loop of nodesOf(tree).filter((node) => node.block && isLoop(node))) {
    loop.block = { type: 'Block', nodes: [codeNode(SIZE_CHECK), loop.block as Node] };
  }
}

const SLOT_MIXIN = `pug_mixins.slot = function (pug_name, pug_value) {
  var pug_before = pug_html, pug_block = this !== pug_mixins && this.block;
  pug_html = "";
  if (pug_block) pug_block();
  pug_html = pug_before + pug.slot(pug_name, pug_block ? pug.safe(pug_html) : pug_value);
};`;

/** `+slot(name)` with a block, unless the template has a mixin of that name. */
export function addSlotMixin(tree: Node): void {
  const uses = nodesOf(tree).filter(({ type, name }) => type === 'Mixin' && name === 'slot');
  if (uses.length > 0 && uses.every(({ call }) => call)) tree.nodes?.unshift(codeNode(SLOT_MIXIN));
}
