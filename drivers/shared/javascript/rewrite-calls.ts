import type { AnyNode, CallExpression } from 'acorn';
import type { IncludeReference } from '../../../src/core/driver-kit.js';
import type { Body } from './body.js';
import { type Edits, OURS } from './edits.js';
import { GUARDS } from './guard-promises.js';
import { FRAME, type Language } from './language.js';
import type { NameRewriter } from './rewrite-names.js';
import type { Script } from './script.js';
import { contains, fixedText, isFunction, rootName } from './tree.js';

/** Whether it makes a plain object without getters. */
function isPlainLiteral(node: AnyNode): boolean {
  if (node.type !== 'ObjectExpression') return false;
  return node.properties.every((property) => {
    if (property.type === 'SpreadElement') return true;
    return (
      property.kind === 'init' &&
      (rootName(property.key) ?? fixedText(property.key)) !== '__proto__'
    );
  });
}

/** Rewrites the calls of what anytemplate gives a template: includes, embeds and `slot`. */
export class CallRewriter {
  /** The includes and layouts that have a fixed name. */
  readonly includes: IncludeReference[] = [];
  private readonly callees = new Set<AnyNode>();

  constructor(
    private readonly script: Script,
    private readonly edits: Edits,
    private readonly body: Body,
    private readonly language: Language,
    private readonly names: NameRewriter,
  ) {}

  rewrite(): void {
    const { script, language, names } = this;
    for (const { node } of script.visits) {
      if (node.type !== 'CallExpression' || !contains(this.body.span, node)) continue;
      const { callee } = node;
      let root: AnyNode = callee;
      while (root.type === 'MemberExpression') root = root.object;
      if (!names.isGiven(root)) continue;
      const name = script.textOf(callee);
      const isFree = !script.referenceAt(root)?.variable;
      if (language.includers.has(name)) this.rewriteInclude(node, name, isFree);
      else if (isFree && language.embedNames.includes(name)) this.route(callee, 'embed');
      else if (isFree && name === 'slot') this.rewriteSlot(node);
    }
  }

  /** Whether the function takes a promise among its arguments. */
  takesPromises(callee: AnyNode): boolean {
    return this.callees.has(callee);
  }

  private route(callee: AnyNode, method: string): void {
    this.callees.add(callee);
    this.edits.replace(callee, `${FRAME}.${method}`);
  }

  private rewriteInclude(call: CallExpression, includer: string, isFree: boolean): void {
    const [first, data] = call.arguments;
    const role = this.language.includers.get(includer);
    const name = fixedText(first);
    if (name) this.includes.push({ name, role, place: this.body.placeOf(call.start) });
    if (isFree) this.route(call.callee, includer);
    if (role === 'partial' && data && first?.type !== 'SpreadElement')
      this.spareCopy(data, !isFree);
  }

  /** `handsOnAll` says that the include gets the params as they are, so that naming them adds nothing. */
  private spareCopy(data: AnyNode, handsOnAll: boolean): void {
    const isNeedless = (node: AnyNode): boolean => handsOnAll && this.names.isData(node);
    if (isNeedless(data)) this.edits.replace(data, 'undefined');
    if (data.type !== 'ObjectExpression' || !isPlainLiteral(data)) return;
    const [first] = data.properties;
    const spreadsAll = first?.type === 'SpreadElement' && isNeedless(first.argument);
    if (spreadsAll) this.edits.replace(first, '...undefined');
    this.edits.wrap(data, `${FRAME}${spreadsAll ? '.current().over()' : ''}.overLiteral(`, ')');
  }

  /** In `slot("name", () => { %>...<% })`, what the function prints is the slot's HTML. */
  private rewriteSlot({ callee, arguments: [, block] }: CallExpression): void {
    this.callees.add(callee);
    if (!block || !isFunction(block)) return;
    const { output } = this.language;
    const [print, before] = [`${OURS}print`, `${OURS}before`];
    const capture = `(${print}) => { const ${before} = ${output}; ${output} = "";
      try { ${GUARDS}.value(${print}(), "A slot"); return ${output}; } finally { ${output} = ${before}; } }`;
    this.edits.wrap(block, `${FRAME}.slotBlock(`, `, ${capture})`);
  }
}
