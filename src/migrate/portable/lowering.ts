import type { Expression, Loop, Position, Print, Statement, Tree } from '../../compiler/tree.js';
import { lowerCaseFirst } from '../../perl/strings.js';
import * as build from './build.js';
import {
  type Binding,
  type Helper,
  NoEquivalent,
  type PortableTemplate,
  type Step,
  type Value,
} from './form.js';

const { asText, isTrue } = build.commonHelpers;

/** A name for the item of a list: `entries` gives `entry`, and `TRAILLOOP` gives `trail`. */
export function itemName(listName: string): string {
  const word = (listName.match(/[a-z][a-z\d_]*/gi)?.at(-1) ?? '').replace(/_?(loop|list)$/i, '');
  const plain = word === word.toUpperCase() ? word.toLowerCase() : lowerCaseFirst(word);
  const singular = plain
    .replace(/ies$/, 'y')
    .replace(/(ss|x|ch|sh|tus)es$/, '$1')
    .replace(/(?<![su])s$/, '')
    .replace(/ren$/, (ending, offset) => (plain.endsWith('child', offset) ? '' : ending));
  return singular.length > 1 && singular !== listName.toLowerCase() ? singular : 'item';
}

/** A property of a value that may be a string or a list, whose methods a plain one would find. */
export function memberOf(object: Value, name: string): Value {
  const isMethod = name !== 'length' && (name in String.prototype || name in Array.prototype);
  return isMethod
    ? build.call(build.commonHelpers.fieldOf, object, build.literal(name))
    : build.field(object, name);
}

/** What `lower` gives or, if it finds no equivalent, a `manual` step that says so. */
export function stepsOrManual(at: Position, lower: () => Step | Step[]): Step | Step[] {
  try {
    return lower();
  } catch (thrown) {
    if (!(thrown instanceof NoEquivalent)) throw thrown;
    return build.manual(at, thrown.message);
  }
}

/**
 * Rewrites the shared kinds of node to the portable form, with Perl's value rules. A dialect
 * overrides what it means otherwise. Any node that nothing handles becomes a `manual` step.
 */
export class Lowering {
  /** The loops around this point, innermost last. */
  protected readonly loops: { readonly node: Loop; readonly item: Binding }[] = [];

  template(tree: Tree): PortableTemplate {
    const spliced = tree.splicedIncludes ?? [];
    const notes = spliced.map(({ at, name }) => ({
      at,
      text: `Inlined "${name}", because a block opens in one file and closes in another`,
    }));
    return { body: this.steps(tree.body), notes, inlined: spliced.map(({ source }) => source) };
  }

  steps(nodes: readonly Statement[]): Step[] {
    return nodes.flatMap((node) => {
      const depth = this.loops.length;
      const steps = stepsOrManual(node.at, () => this.step(node));
      this.loops.length = depth;
      return steps;
    });
  }

  protected step(node: Statement): Step | Step[] {
    const { at } = node;
    switch (node.kind) {
      case 'text':
      case 'comment':
        return { kind: node.kind, at, text: node.text };
      case 'print':
        return this.print(node);
      case 'if': {
        const cases = node.branches.map((branch) => ({
          at: branch.at,
          test: this.test(branch.test),
          body: this.steps(branch.body),
        }));
        return { kind: 'if', at, cases, otherwise: this.steps(node.otherwise) };
      }
      case 'loop':
        return this.loop(node);
      case 'include':
        return {
          kind: 'include',
          at,
          source: node.source,
          bindings: [],
          body: this.steps(node.body),
        };
      case 'evaluate':
        return { kind: 'evaluate', at, value: this.value(node.value) };
      default:
        throw new NoEquivalent(`A "${node.kind}" has no equivalent. Rewrite it by hand`);
    }
  }

  protected print(node: Print): Step | Step[] {
    const value = this.value(node.value);
    if (value.kind === 'embed') return build.print(node.at, value, false);
    const isEscaped = node.escape === 'html';
    const printed = (given: Value): Step =>
      build.print(node.at, this.printable(given, node.escape), isEscaped);
    const { fallback } = node;
    if (!fallback) return printed(value);
    // A fallback is printed as it is, so it can go through the escape only if that keeps it.
    const isKept = node.escape === 'none' || (isEscaped && !/[&<>"']/.test(fallback));
    if (isKept) return printed(build.fallback(value, build.literal(fallback)));
    const isDefined = build.call(build.commonHelpers.isDefined, value);
    return build.when(node.at, isDefined, [printed(value)], [build.text(node.at, fallback)]);
  }

  /** The text of a value. For the escape `html` the target does the escaping. */
  protected printable(value: Value, escapeName: string): Value {
    if (escapeName === 'html' || escapeName === 'none') return build.call(asText, value);
    throw new NoEquivalent(`The escape "${escapeName}" has no equivalent. Write a helper for it`);
  }

  protected loop(node: Loop): Step | Step[] {
    const list = this.items(node);
    const own = node.variable === 'this' ? undefined : node.variable;
    const item = { hint: own ?? itemName(lastName(node.list)) };
    this.loops.push({ node, item });
    const body = this.steps(node.body);
    this.loops.pop();
    return { kind: 'each', at: node.at, list, item, body };
  }

  protected items(node: Loop): Value {
    return this.value(node.list);
  }

  /** The truth of an expression, as a boolean. */
  protected test(node: Expression): Value {
    if (node.kind === 'not') return build.not(this.test(node.operand));
    if (node.kind !== 'logical') return this.truth(this.value(node));
    return { kind: node.operator, left: this.test(node.left), right: this.test(node.right) };
  }

  protected truth(value: Value): Value {
    return build.call(isTrue, value);
  }

  protected value(node: Expression): Value {
    const values = (nodes: readonly Expression[]): Value[] => nodes.map((one) => this.value(one));
    switch (node.kind) {
      case 'literal':
        return build.literal(
          typeof node.value === 'bigint' ? `${node.value}` : (node.value ?? null),
        );
      case 'name': {
        const loop = this.loops.findLast((frame) => frame.node.variable === node.name);
        return loop ? build.local(loop.item) : build.param(node.name);
      }
      case 'call':
        return build.call(this.function(node.name), ...values(node.args));
      case 'operation':
        return build.call(this.operator(node.operator), ...values(node.operands));
      case 'not':
        return this.test(node);
      case 'logical': {
        const [left, right] = [this.value(node.left), this.value(node.right)];
        const [whenTrue, whenFalse] = node.operator === 'and' ? [right, left] : [left, right];
        return build.choose(node.at, this.test(node.left), whenTrue, whenFalse);
      }
      case 'conditional': {
        const test = this.test(node.test);
        return build.choose(node.at, test, this.value(node.whenTrue), this.value(node.whenFalse));
      }
      case 'list':
        return { kind: 'list', items: values(node.items) };
      case 'embed':
        return { kind: 'embed', component: this.value(node.component), args: values(node.args) };
      default:
        throw new NoEquivalent(`A "${node.kind}" has no equivalent. Rewrite it by hand`);
    }
  }

  protected function(name: string): Helper {
    throw new NoEquivalent(`The function "${name}" has no equivalent. Write a helper for it`);
  }

  protected operator(name: string): Helper {
    throw new NoEquivalent(`The operator "${name}" has no equivalent. Write a helper for it`);
  }
}

function lastName(node: Expression): string {
  if (node.kind === 'name') return node.name;
  return node.kind === 'member' && node.key.kind === 'literal' ? String(node.key.value) : '';
}
