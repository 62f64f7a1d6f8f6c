import type { Expression, Loop, Position, Statement } from '../../../src/compiler/tree.js';
import * as build from '../../../src/migrate/portable/build.js';
import type { Step, Value } from '../../../src/migrate/portable/form.js';
import { pathsReadBy } from '../compiler/guards.js';
import type { Attribute, Guard, OptionalTags } from '../parser/tree.js';
import { ExpressionLowering, TRANSLATION_ADVICE } from './expressions.js';
import { petalHelpers } from './helpers.js';
import { roundVariables } from './rounds.js';

const { call, commonHelpers, literal, text, when } = build;

const I18N_ATTRIBUTE = /\s(?:[\w-]+:translate|i18n:\w+)="|namespaces\/i18n"/;
const GUARD_ADVICE =
  'The target cannot catch an error, so "on-error" is lost here. Make the data safe in the application';

/** Whether reading a value twice gives the same, and calls nothing. */
function isStable(value: Value): boolean {
  if (value.kind === 'not') return isStable(value.operand);
  if (value.kind === 'call') return value.helper.role === 'truth' && value.args.every(isStable);
  return value.kind !== 'embed' && value.kind !== 'choose';
}

/** The statements of TAL in the portable form. */
export class StatementLowering extends ExpressionLowering {
  protected override step(node: Statement): Step | Step[] {
    const { at } = node;
    switch (node.kind) {
      case 'text': {
        const isTranslated =
          this.syntax.options.translation_service && I18N_ATTRIBUTE.test(node.text);
        const advice = {
          ...build.manual(at, TRANSLATION_ADVICE),
          original: 'the i18n: attributes below',
        };
        return [...(isTranslated ? [advice] : []), text(at, node.text)];
      }
      case 'assign':
        return this.variables.define(at, node.name, this.value(node.value));
      case 'if': {
        const cases = node.branches.map((branch) => ({
          at: branch.at,
          test: this.test(branch.test),
          body: this.conditional(branch.body),
        }));
        return { kind: 'if', at, cases, otherwise: this.conditional(node.otherwise) };
      }
      case 'petalAttribute':
        return this.attribute(node);
      case 'petalOptionalTags':
        return this.optionalTags(node);
      case 'petalGuard':
        return this.guard(node);
      default:
        return super.step(node);
    }
  }

  protected conditional(body: readonly Statement[]): Step[] {
    return this.variables.inCondition(() => this.steps(body));
  }

  protected override loop(node: Loop): Step {
    const { at, variable = 'item' } = node;
    const list = call(petalHelpers.asList, this.shallow(node.list));
    const item = { hint: variable };
    const round = roundVariables(item, at).set(variable, build.local(item));
    const body = this.variables.inScope(node, at, round, () => this.steps(node.body));
    return { kind: 'each', at, list, item, body };
  }

  /** Evaluates a value once, for steps that use it twice. */
  private held(at: Position, hint: string, value: Value, use: (value: Value) => Step[]): Step[] {
    const binding = { hint };
    return [{ kind: 'let', at, binding, value }, ...use(build.local(binding))];
  }

  private attribute({ at, name, value: node, escape: escaping }: Attribute): Step[] {
    if (node.kind === 'operation' && node.operator === 'true') {
      return [when(at, this.test(node), [text(at, `${name}="1"`)])];
    }
    const write = (value: Value): Step[] => {
      const body = [text(at, `${name}="`), this.printed(at, value, escaping), text(at, '"')];
      return [when(at, call(commonHelpers.isDefined, value), body)];
    };
    const value = this.value(node);
    return isStable(value) ? write(value) : this.held(at, name, value, write);
  }

  private optionalTags({ at, omit, start, body, end }: OptionalTags): Step[] {
    const hasTags = build.not(this.test(omit));
    const opening = this.conditional(start);
    const content = this.steps(body);
    const write = (test: Value): Step[] => [
      when(at, test, opening),
      ...content,
      ...(end === '' ? [] : [when(at, test, [text(at, end)])]),
    ];
    const onlyPrints = [...opening, ...content].every(
      ({ kind }) => kind === 'text' || kind === 'print',
    );
    return isStable(hasTags) && onlyPrints
      ? write(hasTags)
      : this.held(at, 'hasTags', hasTags, write);
  }

  private guard({ at, body, fallback }: Guard): Step[] {
    const paths = pathsReadBy(body);
    if (!paths || (paths.length > 0 && !this.syntax.options.error_on_undef_var)) {
      const advice = { ...build.manual(at, GUARD_ADVICE), original: `on-error="${fallback}"` };
      return [advice, ...this.steps(body)];
    }
    if (body.some(({ kind }) => kind !== 'text')) {
      this.note('"on-error" now covers only paths that cannot be followed', at);
    }
    const tests = paths.flatMap(({ head, keys }) => this.canRead(head, keys));
    if (tests.length === 0) return this.steps(body);
    return [when(at, tests.reduce(build.and), this.steps(body), [text(at, fallback)])];
  }

  private canRead(head: Expression, keys: readonly string[]): Value {
    return call(petalHelpers.canRead, this.shallow(head), literal(keys.join('.')));
  }
}
