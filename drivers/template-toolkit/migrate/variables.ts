import type { Expression, Member, Position } from '../../../src/compiler/tree.js';
import * as build from '../../../src/migrate/portable/build.js';
import {
  type Binding,
  type Helper,
  NoEquivalent,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { Lowering } from '../../../src/migrate/portable/lowering.js';
import { fixedText, type Indirect, isPath, stepsOf } from '../parser/nodes.js';
import { isPrivate } from '../runtime/values/dot.js';
import { helpers, methodHelper } from './helpers.js';
import type { Pass } from './pass.js';
import { hashSamples, methodSamples } from './samples.js';
import { type Scope, siteOf } from './scope.js';

const { call, literal } = build;

const CHANGING_METHODS = new Set(['push', 'pop', 'shift', 'unshift', 'splice', 'import', 'delete']);
/** Without brackets these are seldom meant as virtual methods. */
const LIKELY_ENTRIES = new Set(
  'items item match search replace remove repeat chunk grep merge exists delete import'.split(' '),
);
const OWN_NAMES = 'loop template component content global error import inc dec'.split(' ');
const JAVASCRIPT_MEMBERS = [String.prototype, Array.prototype, Number.prototype];

/** Whether the targets read this key of any value as Template Toolkit does. */
export function isPlainKey(name: string): boolean {
  return /^[a-z]\w*$/i.test(name) && JAVASCRIPT_MEMBERS.every((members) => !(name in members));
}

function loopValue(item: Binding, name: string | undefined, at: Position): Value {
  const number = build.loopFact(item, 'number');
  const isOdd = call(helpers.mod, number, literal(2));
  const length = build.loopFact(item, 'length');
  if (name === 'index') return build.loopFact(item, name);
  if (name === 'count' || name === 'number') return number;
  if (name === 'size') return length;
  if (name === 'max') return call(helpers.minus, length, literal(1));
  if (name === 'odd') return isOdd;
  if (name === 'even') return call(helpers.mod, build.loopFact(item, 'index'), literal(2));
  // Not at the place of a branch of the source, which the proof would have to take both ways.
  const place = { ...at, offset: at.offset + 1 };
  if (name === 'first' || name === 'last') {
    return build.choose(place, build.loopFact(item, name), literal(1), literal(0));
  }
  if (name === 'parity') {
    return build.choose(place, call(helpers.isTrue, isOdd), literal('odd'), literal('even'));
  }
  throw new NoEquivalent(`"loop.${name}" has no equivalent. Put it in the data`);
}

/** Paths. What they give is null or undefined where they lead nowhere. */
export abstract class VariableLowering extends Lowering {
  constructor(
    protected readonly pass: Pass,
    protected readonly scope: Scope,
  ) {
    super();
  }

  /** A value that is never missing, as it is stored or given to a function. */
  protected abstract definite(node: Expression): Value;
  protected abstract macroValue(name: string, args: readonly Expression[], at: Position): Value;

  protected variable(name: string, args: readonly Expression[] | undefined, at: Position): Value {
    const { scope, pass } = this;
    if (isPrivate(name)) return literal(null);
    if (pass.macros.has(name) && !scope.locals.has(name))
      return this.macroValue(name, args ?? [], at);
    const provided = scope.has(name) ? undefined : this.provided(name, args ?? []);
    if (provided) return provided;
    const value = this.withPreset(name, scope.read(name));
    if (!args) return value;
    scope.facts.add('called', name);
    return call(helpers.invoke, value, ...args.map((one) => this.value(one)));
  }

  /** Whether a name that starts like this may be anything but a param. */
  protected mayBeVariable(prefix: string): boolean {
    const { scope, pass } = this;
    const { PRE_DEFINE = {}, VARIABLES = PRE_DEFINE } = pass.options;
    const own = [...scope.facts.about('variables'), ...scope.locals.keys(), ...pass.macros.keys()];
    const given = [...OWN_NAMES, ...Object.keys({ ...VARIABLES, ...pass.driver.helpers })];
    return scope.importers.length > 0 || [...own, ...given].some((name) => name.startsWith(prefix));
  }

  /** A computed name, where its fixed start shows it to be a param. */
  protected indirect({ name, args }: Indirect): Value {
    let start = name;
    while (start.kind === 'operation' && start.operator === '_') start = start.operands[0] ?? name;
    const prefix = fixedText(start) ?? '';
    if (args || prefix.includes('.') || this.scope.parameters || this.mayBeVariable(prefix)) {
      throw new NoEquivalent(
        'A variable that another one names has no equivalent. Put the values in a hash',
      );
    }
    this.pass.prefixesRead.add(prefix);
    return call(helpers.paramNamed, { kind: 'params' }, this.value(name));
  }

  /** `fields` are the keys that follow this step. */
  protected member(node: Member, fields: readonly string[] = []): Value {
    const { key, args, at } = node;
    const name = fixedText(key);
    const special = node.object.kind === 'name' && this.special(node.object.name, name, at);
    if (special) return special;
    if (name !== undefined && isPrivate(name)) return literal(null);
    const object =
      node.object.kind === 'member'
        ? this.member(node.object, [name ?? 'a', ...fields])
        : this.owner(node.object);
    const given = (args ?? []).map((one) => this.value(one));
    if (name === undefined) {
      const lookUp = this.pass.escapes ? helpers.lookUpEscaping : helpers.lookUp;
      const samples = hashSamples(this.knownValues(key), fields);
      return { ...call(lookUp, object, this.value(key), ...given), samples };
    }
    const method = this.method(name, node);
    if (method) {
      if (!args && LIKELY_ENTRIES.has(name)) return { ...call(method, object), entry: name };
      return { ...call(method, object, ...given), samples: methodSamples(name, given, fields) };
    }
    // The methods of a plugin need their `this`, which a plain field loses in some targets.
    const isPlugin =
      node.object.kind === 'name' && this.scope.facts.about('plugins').has(node.object.name);
    if (!args && !isPlugin && isPlainKey(name)) return build.field(object, name);
    return call(helpers.get, object, this.value(key), ...given);
  }

  /** The start of a path. A variable that is called elsewhere may well be a function here too. */
  private owner(node: Expression): Value {
    const isCalled = node.kind === 'name' && this.scope.facts.about('called').has(node.name);
    return isCalled ? this.variable(node.name, [], node.at) : this.value(node);
  }

  private method(name: string, { object, at }: Member): Helper | undefined {
    const { pass, scope } = this;
    if (Object.values(pass.options.VMETHODS).some((table) => table && Object.hasOwn(table, name))) {
      throw new NoEquivalent(`The virtual method "${name}" is the app's own. Make it a helper`);
    }
    const root = isPath(object) ? stepsOf(object)[0] : undefined;
    const variable = (root && fixedText(root.key)) ?? '';
    if (CHANGING_METHODS.has(name)) this.noteChange(variable, at);
    if (name === 'trim' || name === 'collapse') {
      const site = siteOf(at, name);
      if (scope.facts.needs(site)) {
        throw new NoEquivalent(
          `".${name}" also changes "${variable}", which is read again. Assign its result`,
        );
      }
      scope.writes.add(variable);
      scope.doubt(variable, site);
    }
    return methodHelper(name, pass.escapes);
  }

  /** Records the literals that a variable is given or compared with, for the proof to try. */
  protected learnValues(name: string, node: Expression): void {
    for (const one of node.kind === 'list' ? node.items : [node]) {
      const text = fixedText(one);
      if (text !== undefined) this.scope.facts.add(`values ${name}`, text);
    }
  }

  protected knownValues(node: Expression): string[] {
    return node.kind === 'name' ? [...this.scope.facts.about(`values ${node.name}`)] : [];
  }

  protected noteChange(variable: string, at: Position): void {
    if (this.scope.facts.about('made here').has(variable)) return;
    this.pass.note(at, `It changes "${variable}". If the app gives that, its own data now changes`);
  }

  /** The members of the variables that Template Toolkit itself sets. */
  private special(variable: string, key: string | undefined, at: Position): Value | undefined {
    const loop = this.loops.at(-1);
    if (variable === 'loop' && loop) return loopValue(loop.item, key, at);
    if (variable !== 'template' || this.scope.has(variable)) return undefined;
    if (key === undefined || ['name', 'modtime', 'caller', 'callers'].includes(key))
      return undefined;
    this.pass.dependsOnPage = true;
    return literal(this.pass.page.meta.get(key) ?? null);
  }

  private provided(name: string, args: readonly Expression[]): Value | undefined {
    const isOwn = ['template', 'component', 'import'].includes(name);
    if (isOwn || (name === 'loop' && this.pass.hasLoops)) {
      throw new NoEquivalent(
        `This use of "${name}" has no equivalent. Pass what it needs as a param`,
      );
    }
    const run = this.pass.driver.helpers[name];
    const standard = new Map([
      ['inc', helpers.increment],
      ['dec', helpers.decrement],
    ]);
    const helper = run ? build.applicationHelper(name, run) : args[0] && standard.get(name);
    return helper && call(helper, ...args.map((one) => this.definite(one)));
  }

  private withPreset(name: string, value: Value): Value {
    const { PRE_DEFINE = {}, VARIABLES = PRE_DEFINE } = this.pass.options;
    if (this.scope.has(name) || !Object.hasOwn(VARIABLES, name)) return value;
    const preset = VARIABLES[name];
    if (typeof preset === 'string' || typeof preset === 'number') {
      return call(build.commonHelpers.orOuter, value, literal(preset));
    }
    throw new NoEquivalent(`"${name}" comes from the VARIABLES option. Pass it as a param`);
  }
}
