import type { AnyNode, AssignmentExpression } from 'acorn';
import { Edits } from '../../shared/javascript/edits.js';
import { GUARDS, guardPromises } from '../../shared/javascript/guard-promises.js';
import type { Script } from '../../shared/javascript/script.js';
import { isFunction, rootName, type Visit } from '../../shared/javascript/tree.js';
import type { CodePlace } from '../engine/template.js';
import { EMBED, isEngineName, Names, withFunction } from './names.js';

const PLACE = 'pug_debug_line';
const PRINTS_ATTRIBUTES = /^pug\.attrs?$/;

/** In `null == (pug_interp = value) ? "" : pug_interp`, which is how Pug prints, the assignment. */
function printedBy(node: AnyNode): AssignmentExpression | undefined {
  if (node.type !== 'ConditionalExpression' || node.test.type !== 'BinaryExpression') return;
  const { right } = node.test;
  const isPrint = right.type === 'AssignmentExpression' && rootName(right.left) === 'pug_interp';
  return isPrint ? right : undefined;
}

function calleeOf(script: Script, node: AnyNode): string {
  const isOfPug = node.type === 'CallExpression' && rootName(node.callee) === 'pug';
  return isOfPug ? script.textOf(node.callee) : '';
}

/** Sends all that is printed through the printers, with its place. Gives the nodes that are gone. */
function routePrints(script: Script, edits: Edits): Set<AnyNode> {
  const gone = new Set<AnyNode>();
  for (const { node, parent } of script.visits) {
    if (PRINTS_ATTRIBUTES.test(calleeOf(script, node))) {
      edits.replace({ start: node.end - 1, end: node.end }, `, ${PLACE})`);
    }
    const assignment = printedBy(node);
    if (!assignment) continue;
    const isEscaped = calleeOf(script, parent.node) === 'pug.escape';
    const { start, end } = isEscaped ? parent.node : node;
    const afterEquals = script.code.indexOf('=', assignment.left.end) + 1;
    edits.replace({ start, end: afterEquals }, isEscaped ? 'pug.text(' : 'pug.raw(');
    edits.replace({ start: assignment.end, end }, `, ${PLACE})`);
    gone.add(node).add(assignment);
  }
  return gone;
}

/** `each` keeps its list in a variable of Pug's, which is not guarded where it is used. */
function guardLists({ visits }: Script, edits: Edits): void {
  for (const { node } of visits) {
    if (node.type !== 'VariableDeclarator' || rootName(node.id) !== '$$obj' || !node.init) continue;
    edits.wrap(node.init, `${GUARDS}.value((`, '), "A loop")');
  }
}

/** A template may print one of its functions into a script. */
function writtenFunctions(script: Script, edits: Edits): [string, string][] {
  const isAuthors = ({ node }: Visit): boolean =>
    (isFunction(node) || /^Class(?!Body)/.test(node.type)) && !/\bpug_/.test(script.textOf(node));
  return script.visits
    .filter(isAuthors)
    .map(({ node }): [string, string] => [edits.apply(node), script.textOf(node)])
    .filter(([edited, written]) => edited !== written);
}

/** Turns the body of Pug's function into that of a `MakeTemplate`. */
export function rewrite(
  script: Script,
  embedNames: readonly string[],
  places: readonly CodePlace[],
): string {
  const edits = new Edits(script.code);
  const wrapper = withFunction(script);
  const names = new Names(script, edits, embedNames, wrapper);
  names.rewrite();
  const gone = routePrints(script, edits);
  guardPromises(script, edits, {
    span: wrapper?.body ?? script.program,
    isEngineName,
    isSettled: (node) =>
      gone.has(node) || (node.type === 'Identifier' && /^(?:locals|pug_mixins)$/.test(node.name)),
    takesPromises: (callee) => rootName(callee) === 'pug_mixins' || names.takesPromises(callee),
    readingOf: (node) => names.readings.get(node),
  });
  guardLists(script, edits);
  names.restoreKeys();

  const paramUses = script.free.filter(({ name }) => name === 'locals' || name === 'eval');
  const data = {
    places,
    meanings: [...edits.meanings].filter(([, text]) => text !== ''),
    functions: writtenFunctions(script, edits),
    holdsParams: paramUses.length > (wrapper ? 1 : 0),
  };
  const embed = `var ${EMBED} = (name, ...args) => pug.embed(pug_context, name, args, ${PLACE});`;
  return `${edits.declarations}function render(locals, pug_context) {
var ${PLACE}, pug_next = pug.guard.first; ${names.usesEmbed ? embed : ''}
${edits.apply()}
}
return { render, ...${JSON.stringify(data)} };`;
}
