import type {
  Call,
  Expression,
  Member,
  Operation,
  Position,
  Print,
} from '../../../src/compiler/tree.js';
import * as build from '../../../src/migrate/portable/build.js';
import { NoEquivalent, type Step, type Value } from '../../../src/migrate/portable/form.js';
import { Lowering } from '../../../src/migrate/portable/lowering.js';
import { isTrue } from '../../../src/perl/values.js';
import type { Syntax } from '../parser/tree.js';
import { petalHelpers } from './helpers.js';
import { keyOfRound } from './rounds.js';
import type { Variables } from './variables.js';

const { call, commonHelpers, literal } = build;

export const TRANSLATION_ADVICE =
  'Translation has no equivalent. Give the text to a helper that translates it';

/** Data with which the proof can get past a computed step. */
const KEYED_SAMPLES = [{ key: '<value>' }, 'key'];

/** Adds a fixed step to a path. A key has no dots, since they separate steps. */
function pathTo(object: Value, key: string): Value {
  const isPath = object.kind === 'call' && object.helper === petalHelpers.path;
  const [start, keys] = isPath ? object.args : [];
  if (!start || keys?.kind !== 'literal') return call(petalHelpers.path, object, literal(key));
  return call(petalHelpers.path, start, literal(`${keys.value}.${key}`));
}

/** A count or a flag, in which there is nothing to escape. */
function plainText(value: Value): Value | undefined {
  if (value.kind === 'loop') return call(commonHelpers.asText, value);
  if (value.kind !== 'choose') return undefined;
  const { whenTrue, whenFalse } = value;
  if (whenTrue.kind !== 'literal' || whenFalse.kind !== 'literal') return undefined;
  const [yes, no] = [`${whenTrue.value ?? ''}`, `${whenFalse.value ?? ''}`];
  return { ...value, whenTrue: literal(yes), whenFalse: literal(no) };
}

/** Petal's expressions in the portable form. */
export class ExpressionLowering extends Lowering {
  readonly notes = new Map<string, Position>();

  constructor(
    protected readonly syntax: Syntax,
    protected readonly variables: Variables,
  ) {
    super();
  }

  protected note(text: string, at: Position): void {
    if (!this.notes.has(text)) this.notes.set(text, at);
  }

  protected override print({ at, value, escape: escaping }: Print): Step {
    return this.printed(at, this.shallow(value), escaping);
  }

  /** Petal leaves `>` alone, so the target's own escape would give other bytes. */
  protected printed(at: Position, value: Value, escaping: string): Step {
    if (value.kind === 'embed') return build.print(at, value, false);
    const plain = plainText(value);
    if (plain) return build.print(at, plain, true);
    if (escaping === 'none') return build.print(at, call(petalHelpers.unescaped, value), false);
    const helper = escaping === 'comment' ? petalHelpers.escapedInComment : petalHelpers.escaped;
    return build.print(at, call(helper, value), false);
  }

  protected override test(node: Expression): Value {
    if (node.kind === 'logical') return super.test(node);
    if (node.kind !== 'operation') return this.truth(this.shallow(node));
    const operand = node.operands[0] as Expression;
    if (node.operator === 'true') return this.isFilled(operand);
    if (node.operator === 'false') return build.not(this.isFilled(operand));
    if (node.operator === 'defined') return call(commonHelpers.isDefined, this.value(operand));
    return this.truth(this.value(node));
  }

  protected override truth(value: Value): Value {
    return this.fixedTruth(value) ?? call(petalHelpers.holds, value);
  }

  protected override value(node: Expression): Value {
    switch (node.kind) {
      case 'name':
        return this.result(this.variables.get(node.name));
      case 'member':
        return this.member(node);
      case 'call':
        return this.call(node);
      case 'operation':
        return this.operation(node);
      case 'petalLookup':
        if (this.variables.ownNames.size > 0) {
          throw new NoEquivalent('A computed name cannot reach a local. Look it up in an object');
        }
        return call(petalHelpers.member, { kind: 'params' }, this.value(node.name));
      case 'petalModifier':
        throw new NoEquivalent(
          `The modifier "${node.name}:" gets an unevaluated expression. Make it a helper, which gets the value, and migrate again`,
        );
      case 'petalTranslated':
        throw new NoEquivalent(TRANSLATION_ADVICE);
      case 'petalSet':
        throw new NoEquivalent('"set:" inside an expression has no equivalent. Assign before it');
      default:
        return super.value(node);
    }
  }

  /** A value for one of the helpers, which call a function themselves. */
  protected shallow(node: Expression): Value {
    return node.kind === 'name' ? this.variables.get(node.name) : this.value(node);
  }

  /** A param or an item may be a function. What a `define` has worked out has been called. */
  protected result(value: Value): Value {
    const defined = this.variables.definitionOf(value);
    const isData = defined.kind === 'param' || defined.kind === 'local';
    return isData ? call(petalHelpers.called, value) : value;
  }

  private isFilled(node: Expression): Value {
    if (node.kind === 'operation') return this.test(node);
    const value = this.shallow(node);
    return this.fixedTruth(value) ?? call(commonHelpers.isSet, value);
  }

  /** The truth of text that the template itself gives, which no data could change. */
  private fixedTruth(value: Value): Value | undefined {
    const defined = this.variables.definitionOf(value);
    if (defined.kind === 'literal') return literal(isTrue(defined.value));
    if (defined.kind !== 'call' || defined.helper !== petalHelpers.concat) return undefined;
    const hasText = defined.args.some((piece) => piece.kind === 'literal' && isTrue(piece.value));
    return hasText ? literal(true) : undefined;
  }

  private member(node: Member): Value {
    const isStrict = this.syntax.options.error_on_undef_var;
    const object = this.shallow(node.object);
    const key = this.value(node.key);
    if (key.kind === 'literal' && !node.args) {
      const name = `${key.value}`;
      const ofRound = keyOfRound(object, name, node.at);
      if (ofRound) return ofRound;
      if (isStrict && !name.includes('.')) return pathTo(object, name);
    }
    const helper = isStrict ? petalHelpers.member : petalHelpers.memberOrEmpty;
    const step = call(helper, object, key, ...(node.args ?? []).map((one) => this.shallow(one)));
    return key.kind === 'literal' ? step : { ...step, samples: KEYED_SAMPLES };
  }

  private call({ name, args, at }: Call): Value {
    const values = args.map((one) => this.value(one));
    const run = this.syntax.helpers[name];
    if (!run && this.variables.ownNames.has(name)) {
      return call(petalHelpers.calledWith, this.variables.get(name), ...values);
    }
    if (!run) this.note(`"${name}" is now a helper. If it is a param, move it to "helpers"`, at);
    return call(build.applicationHelper(name, run), ...values);
  }

  private operation(node: Operation): Value {
    const operand = node.operands[0] as Expression;
    if (operand.kind === 'list') {
      return call(petalHelpers.concat, ...operand.items.map((piece) => this.shallow(piece)));
    }
    if (node.operator === 'fail' && operand.kind === 'literal') {
      throw new NoEquivalent(`${operand.value}. Correct it, or add it to "helpers" in the config`);
    }
    const no = literal(node.operator === 'true' ? null : '');
    return build.choose(node.at, this.test(node), literal(1), no);
  }
}
