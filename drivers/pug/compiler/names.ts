import type { AnyNode, FunctionExpression } from 'acorn';
import { isVariableName } from '../../shared/functions.js';
import { type Edits, OURS } from '../../shared/javascript/edits.js';
import type { Reference } from '../../shared/javascript/names.js';
import type { Script } from '../../shared/javascript/script.js';
import { isFunction, rootName } from '../../shared/javascript/tree.js';

export const EMBED = 'pug_embed';

const ENGINE_NAME =
  /^(?:pug(?:_(?:html|interp|debug_\w+|next|indent|index\d+))?|\$\$(?:obj|l)|locals_for_with_*)$/;

export function isEngineName(name: string): boolean {
  return ENGINE_NAME.test(name);
}

/** The function whose parameters Pug makes of the names in a template, to stand for a `with`. */
export function withFunction({ visits }: Script): FunctionExpression | undefined {
  for (const { node } of visits) {
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') continue;
    const first = node.arguments[1];
    const test = first?.type === 'ConditionalExpression' ? first.test : undefined;
    const holder = test?.type === 'BinaryExpression' ? rootName(test.right) : undefined;
    if (holder?.startsWith('locals_for_with') && isFunction(node.callee.object)) {
      return node.callee.object as FunctionExpression;
    }
  }
  return undefined;
}

/**
 * Lets a name mean a helper or an embed: a call before a param, and any other use after it. The code
 * is the same whatever helpers there are.
 */
export class Names {
  /** The code for each name that has been replaced. */
  readonly readings = new Map<AnyNode, string>();
  usesEmbed = false;
  /** The names to which the template gives a value of its own. */
  private readonly assigned = new Set<string>();

  constructor(
    private readonly script: Script,
    private readonly edits: Edits,
    private readonly embedNames: readonly string[],
    private readonly wrapper: FunctionExpression | undefined,
  ) {}

  rewrite(): void {
    const outer = this.script.references.filter((reference) => this.isOuter(reference));
    for (const { name, access, parent } of outer) {
      const isDeclared = access === 'declare' && parent.node !== this.wrapper;
      if (isDeclared || access === 'write') this.assigned.add(name);
    }
    for (const reference of outer) {
      const code = this.codeFor(reference);
      if (code === reference.name) continue;
      this.readings.set(reference.node, code);
      this.edits.replace(reference.node, code);
    }
  }

  /** Puts the key back in `{ name }`. Call it last, so that it is outside all other edits. */
  restoreKeys(): void {
    for (const { node, parent, name } of this.script.references) {
      const property = (parent.node.type === 'AssignmentPattern' ? parent.parent : parent).node;
      const isShort = property.type === 'Property' && property.shorthand;
      if (isShort && property.start === node.start && this.readings.has(node)) {
        this.edits.wrap(property, `${name}: `, '');
      }
    }
  }

  /** `slot` and an embed take a promise among their arguments. */
  takesPromises(callee: AnyNode): boolean {
    const name = this.readings.has(callee) ? this.script.textOf(callee) : '';
    return name === 'slot' || this.embedNames.includes(name);
  }

  /** Whether the name is one that the template does not keep to a part of itself. */
  private isOuter({ name, variable }: Reference): boolean {
    if (isEngineName(name) || ['undefined', 'locals', 'eval'].includes(name)) return false;
    return variable === undefined || variable.scope === this.wrapper;
  }

  private codeFor({ name, access, variable }: Reference): string {
    // A param may be called `package`, which in strict mode a variable may not.
    const renamed = variable ? `${OURS}_${name}` : `globalThis.${name}`;
    const own = isVariableName(name) ? name : renamed;
    const isEmbed = this.embedNames.includes(name);
    const isCall = access === 'call' && !this.assigned.has(name);
    if (access === 'write' || (variable && !isCall)) return own;
    this.usesEmbed ||= isEmbed;
    if (isEmbed) return EMBED;
    const quoted = JSON.stringify(name);
    const orNothing = variable ? own : `typeof ${own} === "undefined" ? undefined : ${own}`;
    if (isCall) return `${this.edits.define('call', `pug.callee(${quoted})`, name)}(${orNothing})`;
    const helper = this.edits.define('helper', `pug.helper(${quoted})`, '');
    const read = this.edits.define('read', '(value) => value', name);
    return `${read}(${helper} ?? (${access === 'typeof' ? orNothing : own}))`;
  }
}
