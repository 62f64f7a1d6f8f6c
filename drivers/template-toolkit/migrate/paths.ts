import type { Expression, Loop, Member, Position } from '../../../src/compiler/tree.js';
import * as build from '../../../src/migrate/portable/build.js';
import {
  type Binding,
  type Helper,
  NoEquivalent,
  type Syntax,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { Lowering } from '../../../src/migrate/portable/lowering.js';
import { fixedText, type Indirect } from '../parser/nodes.js';
import { isPrivate } from '../runtime/values/dot.js';
import { helpers, isVirtual, methodHelper } from './helpers.js';
import { type OldFile, patternOf } from './reach.js';
import { hashSamples, methodSamples } from './samples.js';
import { isPlainKey, type Survey } from './survey.js';
import { argumentsOf, nameOf } from './usage.js';

const { call, literal, written } = build;

export const CHANGING_METHODS = new Set('push pop shift unshift splice import delete'.split(' '));
/** Without brackets these are seldom meant as virtual methods. */
const LIKELY_ENTRIES = new Set(
  'items item match search replace remove repeat chunk grep merge exists delete import'.split(' '),
);
/** These are meant as virtual methods even on an object. */
const LIKELY_VIRTUAL = new Set(
  'defined exists keys values pairs each item import delete'.split(' '),
);
const MOST_NAMED_VARIABLES = 12;
const PRIVATE_NOTE =
  'is private, so it reads as nothing. If the application shows such names, set PRIVATE: false';

/** The same text for the same path. Nothing for one that may give something else each time. */
export function pathKey(node: Expression): string | undefined {
  const name = nameOf(node);
  if (name === undefined || argumentsOf(node).length > 0) return undefined;
  if (node.kind !== 'member') return name;
  const owner = name === 'next' || CHANGING_METHODS.has(name) ? undefined : pathKey(node.object);
  return owner && `${owner}.${name}`;
}

function literalsIn(node: Expression | undefined): readonly (Expression | undefined)[] {
  if (node?.kind === 'hash') return node.entries.map(({ key }) => key);
  return node?.kind === 'list' ? node.items : [node];
}

/** Variables and the steps after them. What they give is undefined where they lead nowhere. */
export abstract class PathLowering extends Lowering {
  readonly notes: { at: Position; text: string }[] = [];
  /** The paths that are true at this point. */
  protected truths: ReadonlySet<string> = new Set();
  /** The lists of the loops whose bodies look at the items beside their own. */
  protected readonly loopLists = new Map<Loop, Value>();

  constructor(
    protected readonly survey: Survey,
    protected readonly file: OldFile,
    /** The name of the block, or else of the file. */
    private readonly component: string,
  ) {
    super();
  }

  protected abstract macroValue(node: Expression, name: string): Value | undefined;
  /** A value that is stored under a name. */
  protected abstract stored(name: string, node: Expression): Value;
  protected abstract tidy(variable: Expression, tidied: Value): void;

  protected note(at: Position, text: string): void {
    this.notes.push({ at, text });
  }

  protected values(nodes: readonly Expression[]): Value[] {
    return nodes.map((one) => this.value(one));
  }

  /** An argument of a component or of a built-in helper, which knows nothing of the view. */
  protected forCore(value: Value): Value {
    return value.kind === 'literal' ? value : call(helpers.restored, value);
  }

  protected isHidden(name: string, at: Position): boolean {
    if (!this.survey.options.PRIVATE || !isPrivate(name)) return false;
    this.survey.readsPrivateNames = true;
    this.note(at, `"${name}" ${PRIVATE_NOTE}`);
    return true;
  }

  protected read(name: string): Value {
    this.survey.asked.variables.add(name);
    return build.param(name);
  }

  protected variable(node: Expression, name: string): Value {
    const { survey, file } = this;
    if (this.isHidden(name, node.at)) return written('itself', helpers.hidden, this.read(name));
    const macro = this.macroValue(node, name);
    if (macro) return macro;
    const args = this.values(argumentsOf(node));
    const isSet = survey.usage.of(name).origins.has(file);
    const provided = isSet ? undefined : this.provided(name, args);
    if (provided) return provided;
    if (survey.isFunction(name)) {
      survey.asked.functions.add(name);
      return written('call', helpers.invoke, build.param(name), ...args);
    }
    if (args.length > 0) survey.asked.callable.add(name);
    return args.length > 0 ? call(helpers.invoke, this.read(name), ...args) : this.read(name);
  }

  /** A computed name. The variables that it may mean are listed, as no target can list them. */
  protected indirect({ name, args = [], at }: Indirect): Value {
    const { survey, file } = this;
    if (args.length > 0)
      throw new NoEquivalent(
        'A function that a variable names has no equivalent. Put the functions in a hash',
      );
    const pattern = patternOf(name);
    const fitting = survey.usage
      .variables()
      .filter(
        (one) => pattern.test(one) && one !== 'loop' && survey.originsOf(one, file).length > 0,
      );
    const isOpen = fitting.length > MOST_NAMED_VARIABLES;
    const own = !isOpen
      ? fitting
      : this.isGiven(name)
        ? []
        : fitting.filter((one) => survey.usage.of(one).origins.has(file));
    if (isOpen)
      this.note(
        at,
        `This computed name finds the params${own.length > 0 ? ' and the variables of this file' : ''}, but no other variable`,
      );
    const entries = own.map((one) => ({ name: one, value: this.read(one) }));
    const variables: Value[] = [
      ...(entries.length > 0 ? [{ kind: 'hash', entries } as const] : []),
      ...(survey.usage.setsComputedNames ? [build.param(survey.newName('named'))] : []),
    ];
    return call(helpers.variableNamed, { kind: 'params' }, this.value(name), ...variables);
  }

  /** Whether a value is a param that no template sets. */
  protected isGiven(node: Expression): boolean {
    return node.kind === 'name' && this.survey.usage.of(node.name).origins.size === 0;
  }

  /** `fields` are the keys that follow this step. */
  protected member(node: Member, fields: readonly string[] = []): Value {
    const { key, object: owner, at } = node;
    const name = fixedText(key);
    const special = owner.kind === 'name' && this.special(owner.name, name, at);
    if (special) return special;
    const object =
      owner.kind === 'member' ? this.member(owner, [name ?? 'a', ...fields]) : this.value(owner);
    if (name === undefined) {
      const samples = hashSamples([...this.knownValues(key), ...this.knownValues(owner)], fields);
      return { ...call(helpers.at, object, ...this.values([key, ...argumentsOf(node)])), samples };
    }
    if (this.isHidden(name, at))
      return written('itself', helpers.hidden, build.field(object, name));
    const { application } = this.survey;
    const args = this.values(argumentsOf(node));
    if (application.hasVirtualMethod(name))
      return this.applied(application.virtualMethod(name), node, object, fields);
    if (isVirtual(name)) return this.virtual(node, name, object, fields);
    const isMethod = this.survey.isMethod(name);
    if (isMethod) this.survey.asked.methods.add(name);
    if (!isMethod && args.length === 0 && isPlainKey(name)) return build.field(object, name);
    const syntax = isMethod
      ? this.methodSyntax(owner)
      : args.length === 0 && this.fieldSyntax(owner, name);
    return written(syntax || undefined, helpers.get, object, this.value(key), ...args);
  }

  /** The literals that a variable is given, or the keys of a hash that it is given, for the proof to try. */
  protected knownValues(node: Expression): string[] {
    const origins =
      node.kind === 'name' ? this.survey.usage.of(node.name).origins.get(this.file) : [];
    return (origins ?? []).flatMap(({ value }) =>
      literalsIn(value).flatMap((one) => (one && fixedText(one)) ?? []),
    );
  }

  protected noteChange(node: Expression): void {
    let root = node;
    while (root.kind === 'member') root = root.object;
    const name = nameOf(root) ?? '';
    const isMade = ({ value }: { value?: Expression | undefined }): boolean =>
      value?.kind === 'list' || (value?.kind === 'hash' && value.at !== node.at);
    if (name === 'global' || this.survey.originsOf(name, this.file).some(([, one]) => isMade(one)))
      return;
    this.note(node.at, `It changes "${name}". If the app gives that, its own data now changes`);
  }

  /** What `loop.key` is in the innermost loop. */
  protected loopValue(key: string | undefined, at: Position): Value {
    const { item, node } = this.loops.at(-1) as { item: Binding; node: Loop };
    const [index, number, length] = (['index', 'number', 'length'] as const).map((fact) =>
      build.loopFact(item, fact),
    ) as [Value, Value, Value];
    const isOdd = call(helpers.mod, number, literal(2));
    // Not at the place of a branch of the source, which the proof would have to take both ways.
    const choose = (test: Value, first: string | number, second: string | number): Value =>
      build.choose({ ...at, offset: at.offset + 1 }, test, literal(first), literal(second));
    const list = this.loopLists.get(node);
    if (key === 'index') return index;
    if (key === 'count' || key === 'number') return number;
    if (key === 'size') return length;
    if (key === 'max') return written('-', helpers.minus, length, literal(1));
    if (key === 'odd') return isOdd;
    if (key === 'even') return call(helpers.mod, index, literal(2));
    if (key === 'first' || key === 'last') return choose(build.loopFact(item, key), 1, 0);
    if (key === 'parity') return choose(this.truth(isOdd), 'odd', 'even');
    if (key === 'next' && list) return call(helpers.rowAt, list, number);
    if (key === 'prev' && list)
      return call(helpers.rowAt, list, written('-', helpers.minus, index, literal(1)));
    throw new NoEquivalent(`"loop.${key}" has no equivalent. Put it in the data`);
  }

  /** Whether a value is an object of the view, whatever the data. */
  private isObject(node: Expression): boolean {
    const { survey, file } = this;
    const isTrue = this.truths.has(pathKey(node) ?? '');
    return isTrue
      ? survey.makesObject(node, file)
      : survey.makesPresent(node, file, (owner) => this.isObject(owner));
  }

  private methodSyntax(owner: Expression): Syntax | undefined {
    if (this.isObject(owner)) return 'method';
    const canAskTwice = pathKey(owner) !== undefined;
    return canAskTwice && this.survey.makesObject(owner, this.file) ? 'methodIfAny' : undefined;
  }

  /** For a key that text or a list of JavaScript's would answer to. */
  private fieldSyntax(owner: Expression, key: string): Syntax | undefined {
    if (/^\d+$/.test(key)) return this.survey.makesObject(owner, this.file) ? 'field' : undefined;
    const isJavaScript =
      key === 'length' || key === 'then' || key.startsWith('to') || key in Object.prototype;
    if (isJavaScript || !this.isObject(owner)) return undefined;
    this.survey.asked.entries.add(key);
    return 'field';
  }

  private virtual(node: Member, name: string, object: Value, fields: readonly string[]): Value {
    const { survey } = this;
    const helper = methodHelper(name, survey.escapes) as Helper;
    const hasArguments = argumentsOf(node).length > 0;
    const isOfObject =
      survey.usage.of(nameOf(node.object) ?? '').hasFields && !LIKELY_VIRTUAL.has(name);
    if (CHANGING_METHODS.has(name)) this.noteChange(node);
    if (name === 'trim' || name === 'collapse') this.tidy(node.object, call(helper, object));
    if (hasArguments || CHANGING_METHODS.has(name) || !(isOfObject || LIKELY_ENTRIES.has(name)))
      return this.applied(helper, node, object, fields);
    if (isOfObject && this.fieldSyntax(node.object, name))
      return written('field', helpers.at, object, literal(name));
    return { ...call(helper, object), ...(!['size', 'length'].includes(name) && { entry: name }) };
  }

  private applied(helper: Helper, node: Member, object: Value, fields: readonly string[]): Value {
    const args = this.values(argumentsOf(node));
    const [key] = args;
    if (helper.key === 'item' && key?.kind === 'literal' && /^\D/.test(`${key.value}`))
      return { ...call(helper, object, key), entry: `${key.value}` };
    return {
      ...call(helper, object, ...args),
      samples: methodSamples(`${helper.key}`, args, fields),
    };
  }

  /** The members of the variables that Template Toolkit itself sets. */
  private special(variable: string, key: string | undefined, at: Position): Value | undefined {
    if (variable === 'loop' && this.loops.length > 0) return this.loopValue(key, at);
    if (this.survey.usage.of(variable).origins.has(this.file)) return undefined;
    if (variable === 'component' && key === 'name') return literal(this.component);
    const isOfFile = ['modtime', 'caller', 'callers'].includes(key ?? '');
    if (variable === 'component' || (variable === 'template' && isOfFile))
      throw new NoEquivalent(
        `"${variable}.${key}" has no equivalent. Pass what it needs as a param`,
      );
    return undefined;
  }

  private provided(name: string, args: readonly Value[]): Value | undefined {
    const isLoop = name === 'loop' && this.loops.length > 0;
    if (isLoop || name === 'import') {
      throw new NoEquivalent(
        `This use of "${name}" has no equivalent. Pass what it needs as a param`,
      );
    }
    const builtIn = args.length > 0 && this.survey.application.builtIn(name);
    if (builtIn) return call(builtIn, ...args.map((one) => this.forCore(one)));
    const own = this.survey.application.function(name);
    if (own) this.survey.asked.helpers.add(name);
    const helper =
      own ?? (args[0] && (name === 'inc' || name === 'dec') ? helpers[name] : undefined);
    return helper && call(helper, ...args);
  }
}
