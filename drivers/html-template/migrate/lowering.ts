import type {
  Expression,
  Loop,
  Member,
  Name,
  Operation,
  Position,
} from '../../../src/compiler/tree.js';
import * as build from '../../../src/migrate/portable/build.js';
import {
  type AnyCase,
  type Binding,
  type Helper,
  NoEquivalent,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { Lowering } from '../../../src/migrate/portable/lowering.js';
import { dottedNameOf, fixedKeyOf, pathOf } from '../compiler/paths.js';
import type { FamilyDriver } from '../driver.js';
import { keyOf, type Settings } from '../options/settings.js';
import { LOOP_VARIABLES, type LoopVariable, type Scope } from '../runtime/scope.js';
import { builtInFunction, escapeHelpers, familyHelpers, operatorHelper } from './helpers.js';
import { loopVariable } from './loop-variables.js';

const { call, commonHelpers, literal } = build;

const LOOP_VARIABLES_NOTE =
  'This is read as a key of the row. If the application sets loop_context_vars, say so in the config';
const OPPOSITES: Record<string, string> = { ne: 'eq', '!=': '==' };

/** Keys that plain JavaScript would also find on a string or a list. */
function isSpecialKey(key: string): boolean {
  const lower = key.toLowerCase();
  return /^(?:size|\d+)$/.test(lower) || lower in String.prototype || lower in Array.prototype;
}

/** Spells out the scopes and values of `native` and the three `html-template` types. */
export class FamilyLowering extends Lowering {
  readonly notes = new Map<string, Position>();
  private readonly settings: Settings;
  private readonly isNative: boolean;
  private readonly anyCase: AnyCase;

  constructor(
    private readonly driver: FamilyDriver,
    private readonly top: Scope,
  ) {
    super();
    this.settings = driver.settings;
    this.isNative = this.settings.flavour === 'native';
    this.anyCase = !this.settings.caseSensitive && (this.isNative ? 'keep' : true);
  }

  private get scope(): Scope {
    return this.loops.reduce((outer, { node }) => outer.inner.get(node) as Scope, this.top);
  }

  protected override value(node: Expression): Value {
    if (node.kind === 'name') return this.name(node);
    const opposite = node.kind === 'operation' ? OPPOSITES[node.operator] : undefined;
    // As the negation of a test, it can be seen to contradict that test.
    if (opposite) return build.not(super.value({ ...node, operator: opposite } as Operation));
    if (node.kind !== 'member') return super.value(node);
    if (this.isNative) return this.nativeStep(node);
    const key = keyOf(dottedNameOf(pathOf(node)) ?? '', this.settings);
    const isLoop = this.scope.mentions.get(key)?.kind === 'loop';
    return this.dotPath(node, isLoop ? familyHelpers.dotList : familyHelpers.dot);
  }

  protected override items({ list }: Loop): Value {
    if (this.settings.flavour !== 'dot' || list.kind === 'name') return this.value(list);
    if (list.kind !== 'member') return call(familyHelpers.asList, this.value(list));
    return this.dotPath(list, familyHelpers.dotList);
  }

  protected override test(node: Expression): Value {
    if (node.kind !== 'operation' || !['&&', '||'].includes(node.operator)) return super.test(node);
    const [left, right] = node.operands.map((operand) => this.test(operand)) as [Value, Value];
    return node.operator === '&&' ? build.and(left, right) : build.or(left, right);
  }

  protected override truth(value: Value): Value {
    return call(commonHelpers.isSet, value);
  }

  protected override printable(value: Value, escapeName: string): Value {
    const text = call(this.isNative ? familyHelpers.shown : commonHelpers.asText, value);
    const encode = escapeHelpers[escapeName];
    return encode ? call(encode, this.isNative ? text : value) : text;
  }

  protected override operator(name: string): Helper {
    return operatorHelper(name, this.isNative);
  }

  protected override function(name: string): Helper {
    const { options, type } = this.driver;
    const run = this.settings.functions[name];
    const isOption = options.functions && Object.hasOwn(options.functions, name);
    if (isOption) return build.applicationHelper(name, run, ['drivers', type, 'functions', name]);
    return (run ? undefined : builtInFunction(name)) ?? build.applicationHelper(name, run);
  }

  private itemOf(scope: Scope): Binding {
    return this.loops.find(({ node }) => node === scope.loop)?.item as Binding;
  }

  private name(node: Name, follow = (value: Value): Value => value): Value {
    const { scope } = this;
    const meaning = scope.resolve(node.name);
    if (meaning.kind === 'item') return follow(build.local(this.itemOf(meaning.scope)));
    if (meaning.kind === 'loop-variable') {
      return follow(loopVariable(meaning.name, this.itemOf(scope), node.at, this.isNative));
    }
    if (scope.loop && LOOP_VARIABLES.includes(meaning.key as LoopVariable)) {
      this.notes.set(LOOP_VARIABLES_NOTE, node.at);
    }
    if (this.settings.flavour === 'dot' && node.name.includes('.')) {
      throw new NoEquivalent(`"${node.name}" is not a path that Dot can follow. Correct it`);
    }
    const readings = scope
      .searched(meaning.key)
      .flatMap((one) => this.readIn(one, node.name) ?? []);
    // A row's null list is an empty one, while any other null lets the outer value through.
    const stopsAtNull = this.isNative && meaning.mention?.kind === 'loop';
    const join = (outer: Value, inner: Value): Value =>
      stopsAtNull ? call(commonHelpers.orOuter, inner, outer) : build.fallback(inner, outer);
    return readings.length > 0 ? readings.map(follow).reduceRight(join) : literal(null);
  }

  /** A row of a Dot loop over a path has one name only: that of its item. */
  private readIn(scope: Scope, name: string): Value | undefined {
    const { loop } = scope;
    if (!loop) return build.param(name, this.anyCase);
    const item = build.local(this.itemOf(scope));
    if (this.isNative && isSpecialKey(name))
      return call(familyHelpers.rowValue, item, literal(name));
    if (this.isNative || loop.variable === undefined) return build.field(item, name, this.anyCase);
    return keyOf(name, this.settings) === keyOf(loop.variable, this.settings) ? item : undefined;
  }

  private nativeStep(node: Member): Value {
    const object = this.value(node.object);
    const key = fixedKeyOf(node);
    if (key !== undefined && !node.args && !isSpecialKey(key)) {
      return build.field(object, key, this.anyCase);
    }
    const args = [node.key, ...(node.args ?? [])].map((one) => this.value(one));
    return call(familyHelpers.member, object, ...args);
  }

  /** Steps without arguments are written as one dotted text. */
  private dotPath(node: Member, last: Helper): Value {
    const { head, steps } = pathOf(node);
    const follow = (start: Value): Value => {
      let value = start;
      let keys: string[] = [];
      for (const [index, step] of steps.entries()) {
        keys.push(keyOf(fixedKeyOf(step) ?? '', this.settings));
        const isBeforeList = last === familyHelpers.dotList && index === steps.length - 2;
        if (step !== node && !step.args && !isBeforeList) continue;
        const args = (step.args ?? []).map((argument) => this.value(argument));
        value = call(
          step === node ? last : familyHelpers.walk,
          value,
          literal(keys.join('.')),
          ...args,
        );
        keys = [];
      }
      return value;
    };
    if (head.kind !== 'name') return follow(this.value(head));
    if (keyOf(head.name, this.settings) === 'c') {
      this.notes.set('"c" is now an ordinary param: pass the request in it', head.at);
    }
    return last === familyHelpers.dotList ? follow(this.name(head)) : this.name(head, follow);
  }
}
