import type { Branch, Expression, Loop, Statement } from '../../../src/compiler/tree.js';
import * as build from '../../../src/migrate/portable/build.js';
import type { PortableDialect } from '../../../src/migrate/portable/dialect.js';
import {
  type Helper,
  NoEquivalent,
  type Step,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { Lowering } from '../../../src/migrate/portable/lowering.js';
import type SiteTemplateDriver from '../driver.js';
import type { Indirect, With } from '../parser/tree.js';
import { siteHelpers } from './helpers.js';
import { keyOf, Namespace } from './namespace.js';

const { call, commonHelpers, literal } = build;

const THIS_NOTE =
  'A function among the params themselves no longer gets them as "this". A method of a class still does';
const FINISH_NOTE = 'The page is filtered as a whole, so its components cannot be async';

/** Works the namespaces out, so that a name becomes a plain path. */
class SiteLowering extends Lowering {
  private readonly namespaces = [new Namespace({ kind: 'params' })];

  constructor(private readonly driver: SiteTemplateDriver) {
    super();
  }

  override steps(nodes: readonly Statement[]): Step[] {
    const loop = this.loops.at(-1);
    if (loop?.node.body !== nodes) return super.steps(nodes);
    return this.inNamespace(new Namespace(build.local(loop.item)), nodes);
  }

  protected override step(node: Statement): Step | Step[] {
    if (node.kind === 'siteWith') return this.with(node);
    if (node.kind === 'if') return node.branches.flatMap((branch) => this.inSomeRounds(branch));
    if (node.kind === 'evaluate') {
      return {
        kind: 'evaluate',
        at: node.at,
        value: call(commonHelpers.asText, this.value(node.value)),
      };
    }
    if (node.kind !== 'siteSet') return super.step(node);
    const { at, name, text } = node;
    if (name.kind === 'literal') return this.namespace(0).set(at, `${name.value}`, literal(text));
    return this.namespace(0).setComputed(at, this.result(name), text);
  }

  protected override items({ list }: Loop): Value {
    return call(siteHelpers.asList, this.value(list));
  }

  protected override printable(value: Value, escapeName: string): Value {
    if (escapeName === 'uri') return call(siteHelpers.forUri, value);
    if (escapeName !== 'custom') return super.printable(value, escapeName);
    const { type, options } = this.driver;
    const path = ['drivers', type, 'customEscape'];
    const custom = build.applicationHelper('customEscape', options.customEscape, path);
    return call(commonHelpers.asText, call(custom, call(siteHelpers.plainText, value)));
  }

  protected override function(name: string): Helper {
    return build.applicationHelper(name, this.driver.helpers[name]);
  }

  protected override test(node: Expression): Value {
    const item = this.loops.at(-1)?.item;
    const number = node.kind === 'operation' && node.operands[1];
    if (!item || !number || number.kind !== 'literal' || number.value === 0) return literal(false);
    if (node.operator === 'lcount' && number.value === 1) return build.loopFact(item, 'first');
    const helper = node.operator === 'lcount' ? siteHelpers.isRound : siteHelpers.isMultipleOf;
    return call(helper, build.loopFact(item, 'number'), this.value(number));
  }

  protected override value(node: Expression): Value {
    switch (node.kind) {
      case 'name':
        return this.namespace(0).get(node.name);
      case 'siteNamespace':
        return this.namespace(node.levelsOut).own;
      case 'siteRound':
        return this.round();
      case 'siteIndirect':
        return this.indirect(node);
      case 'member': {
        const { object, key } = node;
        const name = key.kind === 'literal' ? `${key.value}` : '';
        if (object.kind === 'siteNamespace') return this.namespace(object.levelsOut).get(name);
        return keyOf(this.result(object), name);
      }
      case 'call':
        return call(this.function(node.name), ...node.args.map((one) => this.result(one)));
      case 'embed': {
        const args = node.args.map((one) => this.result(one));
        return { kind: 'embed', component: this.result(node.component), args };
      }
      default:
        return super.value(node);
    }
  }

  /** A value that is passed on. Printing and looping call a param that is a function themselves. */
  private result(node: Expression): Value {
    const value = this.value(node);
    return value.kind === 'param' ? call(siteHelpers.called, value) : value;
  }

  private namespace(levelsOut: number): Namespace {
    return this.namespaces.at(-1 - levelsOut) ?? new Namespace(literal(null));
  }

  private round(): Value {
    const loop = this.loops.at(-1);
    return loop ? build.loopFact(loop.item, 'number') : literal(null);
  }

  private inNamespace(namespace: Namespace, body: readonly Statement[]): Step[] {
    this.namespaces.push(namespace);
    const steps = super.steps(body);
    this.namespaces.pop();
    return steps;
  }

  private with({ value, body, at }: With): Step[] {
    if (value.kind === 'siteNamespace')
      return this.inNamespace(this.namespace(value.levelsOut).copy(), body);
    const own = this.result(value);
    if (own.kind !== 'call') return this.inNamespace(new Namespace(own), body);
    const binding = { hint: 'within' };
    const steps = this.inNamespace(new Namespace(build.local(binding)), body);
    return [{ kind: 'let', at, binding, value: own }, ...steps];
  }

  private inSomeRounds({ at, test: node, body }: Branch): Step[] {
    const test = this.test(node);
    const outer = this.namespaces.pop() as Namespace;
    const inner = outer.copy();
    const steps = this.inNamespace(inner, body);
    this.namespaces.push(outer);
    if (inner.amended !== outer.amended) {
      throw new NoEquivalent('A computed name is set in only some rounds. Set it in the data');
    }
    return [build.when(at, test, steps), ...outer.merge(at, test, inner)];
  }

  private indirect({ name }: Indirect): Value {
    const items = this.namespaces.map((namespace) => namespace.whole());
    const lookUp = call(
      siteHelpers.lookUp,
      this.result(name),
      { kind: 'list', items },
      this.round(),
    );
    // The proof's data has no other names than those that the template spells out.
    return { ...lookUp, samples: ['!loop', ...(name.kind === 'name' ? [name.name] : [])] };
  }
}

export default {
  lower(driver, source) {
    const lowering = new SiteLowering(driver);
    const { body } = lowering.template(driver.parse(source));
    const first = body.find(({ kind }) => kind !== 'text');
    const notes = first ? [{ at: first.at, text: THIS_NOTE }] : [];
    const filters = [
      ...(driver.options.crush ? [siteHelpers.crush] : []),
      ...(driver.decodesPage ? [siteHelpers.decodeEntities] : []),
    ];
    if (filters.length === 0) return { body, notes };
    const at = { source, offset: 0 };
    const binding = { hint: 'page' };
    const page = filters.reduce((text, filter): Value => call(filter, text), build.local(binding));
    return {
      body: [{ kind: 'capture', at, binding, body }, build.print(at, page, false)],
      notes: [...notes, { at, text: FINISH_NOTE }],
    };
  },
} satisfies PortableDialect<SiteTemplateDriver>;
