import { fixedText, mergeParts, type Part } from '../../../src/compiler/flat/call-text.js';
import type { Call, Embed, Expression, Print } from '../../../src/compiler/tree.js';
import {
  applicationHelper,
  call,
  choose,
  helperFrom,
  literal,
  local,
  manual,
} from '../../../src/migrate/portable/build.js';
import type { PortableDialect } from '../../../src/migrate/portable/dialect.js';
import {
  type Helper,
  NoEquivalent,
  type Step,
  type Value,
} from '../../../src/migrate/portable/form.js';
import { toText } from '../../../src/perl/values.js';
import type FillInDriver from '../driver.js';
import type { HookTag } from '../parser.js';
import { builtParam, sigilOf } from '../runtime/tags.js';
import { builtTag, hasText, trimEnd } from './functions.js';
import { ValueScanLowering } from './rescan.js';
import { tagsIn } from './runs.js';

const { url } = import.meta;
const BUILT_PARAM = helperFrom(url, builtParam, { name: 'paramNamed' });
const BUILT_TAG = helperFrom(url, builtTag);
const HAS_TEXT = helperFrom(url, hasText, { role: 'test' });
const TRIM_END = helperFrom(url, trimEnd);
const PARAMS: Value = { kind: 'params' };

const COMMA_ADVICE =
  'A comma in a value splits it into several arguments here, and a helper gets a fixed number. If no value has one, remove this comment';

/** Whether an argument is made of tags alone, so that it may come out empty. */
function mayBeEmpty(argument: Expression): boolean {
  if (argument.kind === 'literal') return argument.value === '';
  return argument.kind !== 'operation' || argument.operator !== 'joinText'
    ? true
    : argument.operands.every(mayBeEmpty);
}

function hasEffects(argument: Expression): boolean {
  return tagsIn(argument, ['call', 'embed', 'hookTag']).length > 0;
}

class FillInLowering extends ValueScanLowering {
  /** What has to come before the tag being lowered. */
  private leading: Step[] = [];

  protected override print(node: Print): Step[] {
    this.leading = [];
    const printed = super.print(node);
    return [...this.leading, printed].flat();
  }

  protected override value(node: Expression): Value {
    if (node.kind === 'hookTag') return this.hookTag(node);
    if (node.kind === 'embed') return this.withPlainValues(() => this.embed(node));
    if (node.kind !== 'call') return super.value(node);
    if (this.rescans && node.args.some(({ kind }) => kind !== 'literal')) {
      this.leading.push({
        ...manual(node.at, COMMA_ADVICE),
        original: `&${node.name}(...)`,
      } as Step);
    }
    return this.functionCall(node);
  }

  /** Values in the arguments of an embed are never scanned. */
  private embed({ component, args }: Embed): Value {
    const values = args.map((argument) => this.value(argument));
    return { kind: 'embed', component: this.value(component), args: values };
  }

  protected override operator(): Helper {
    return BUILT_PARAM;
  }

  /** Empty arguments are dropped from the end, so there is a call for each possible number. */
  private functionCall({ at, name, args }: Call): Value {
    const certain = args.findLastIndex((argument) => !mayBeEmpty(argument)) + 1;
    const isHeld = certain < args.length && args.some(hasEffects);
    const values = args.map((argument) => {
      const value = this.value(argument);
      if (!isHeld || value.kind === 'literal') return value;
      const binding = { hint: 'argument' };
      this.leading.push({ kind: 'let', at, binding, value });
      return local(binding);
    });
    const callWith = (count: number): Value => call(this.function(name), ...values.slice(0, count));
    let result = callWith(certain);
    for (const [index, value] of values.entries()) {
      if (index < certain || value.kind === 'literal') continue;
      const isOnlyText = value.kind === 'call' && value.helper.run === toText;
      const tested = isOnlyText ? value.args : [value];
      result = choose(at, call(HAS_TEXT, ...tested), callWith(index + 1), result);
    }
    return result;
  }

  private textOf(parts: readonly Part<Expression>[]): Value {
    return this.joined(
      parts.map((part) => (typeof part === 'string' ? literal(part) : this.filledIn(part))),
    );
  }

  private hookTag({ content }: HookTag): Value {
    const [first = '', ...rest] = content;
    const head = typeof first === 'string' && first.trim() !== '' && sigilOf(first);
    if (!head) {
      return { ...call(BUILT_TAG, this.textOf(content), PARAMS), samples: ['$'] };
    }
    const body = mergeParts([first.slice(head.end), ...rest]);
    const hook = this.hook(head.sigil);
    const fixed = fixedText(body)?.trimEnd();
    const text = fixed === undefined ? call(TRIM_END, this.textOf(body)) : literal(fixed);
    return call(hook, text, literal(head.sigil));
  }

  private hook(sigil: string): Helper {
    const { hooks, object } = this.driver.options;
    const hook = hooks[sigil];
    if (hook === undefined) {
      throw new NoEquivalent(
        sigil === '&'
          ? 'This tag calls a function that a value names. Call each one by its name, under an if'
          : `The config has no hook for the sigil "${sigil}". Add it, or call a helper here`,
      );
    }
    if (typeof hook === 'string' || object) {
      throw new NoEquivalent(
        `The hook for "${sigil}" runs as a method of the option "object". Call a helper that calls that method`,
      );
    }
    const name = /^[a-z]\w*$/i.test(hook.name) ? hook.name : 'hook';
    return applicationHelper(name, hook, ['drivers', this.driver.type, 'hooks', sigil]);
  }
}

export default {
  lower: (driver, source) => new FillInLowering(driver).template(driver.parse(source)),
} satisfies PortableDialect<FillInDriver>;
