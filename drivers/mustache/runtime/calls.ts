import {
  excuse,
  type HelperFunction,
  isBuiltInHelper,
  type Place,
  refusePromise,
  safe,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import type { Settings } from '../engine.js';
import type { Evaluate, Render, Scope } from './scope.js';
import { variable, variableOrCall } from './scope.js';

/** A quoted text, a name with its `=`, a word, or any other single character. */
const WORD = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^\s"'()=]+(?:\s*=)?|\S/gs;
const CONSTANTS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undefined', undefined],
]);

function constant(value: unknown): Evaluate {
  return () => value;
}

/** A promise among them may be refused, or never be reached, and must not end the process. */
function valuesOf(args: readonly Evaluate[], scope: Scope): unknown[] {
  return args.map((argument) => excuse(argument(scope)));
}

function namedArguments(named: [string, Evaluate][], takesPromise: boolean): Evaluate {
  return (scope) => {
    const entries = named.map(([key, value]) => [key, excuse(value(scope))]);
    if (!takesPromise) for (const [, value] of entries) refusePromise(value, 'A helper');
    return Object.fromEntries(entries);
  };
}

function helperCall(helper: HelperFunction, args: readonly Evaluate[]): Evaluate {
  const [only] = args;
  if (only && args.length === 1) return (scope) => helper.call(scope.view, only(scope));
  return (scope) => helper.apply(scope.view, valuesOf(args, scope));
}

/** The application's own helper of the same name goes first. */
function isEmbed(name: string, { embedNames, helpers }: Settings): boolean {
  return embedNames.includes(name) && !helpers[name];
}

/** Reads `name argument key=value (helper argument)`, which Mustache keeps as one name. */
class CallReader {
  /** The words still to be read, last first. */
  private readonly words: string[];

  constructor(
    text: string,
    private readonly settings: Settings,
    private readonly place: Place,
  ) {
    this.words = [...(text.match(WORD) ?? [])].reverse();
  }

  /** `last` is one more argument, after those in the text. */
  call(closer?: ')', last?: Evaluate): Evaluate {
    const name = this.words.pop() ?? '';
    const isComponent = isEmbed(name, this.settings);
    const args = this.argumentsUpTo(closer, isComponent);
    const { place } = this;
    if (isComponent) {
      return (scope) => {
        const [component, ...values] = valuesOf(args, scope);
        refusePromise(component, 'The name of an embed');
        return scope.run.embed(component, values, place);
      };
    }
    const helper = this.settings.helpers[name] ?? this.fail(`There is no helper "${name}"`);
    return helperCall(helper, last ? [...args, last] : args);
  }

  private argumentsUpTo(closer: ')' | undefined, takesPromise: boolean): Evaluate[] {
    const args: Evaluate[] = [];
    const named: [string, Evaluate][] = [];
    for (let word = this.words.pop(); word !== closer; word = this.words.pop()) {
      if (word && /^[^=]+=$/.test(word))
        named.push([word.slice(0, -1).trim(), this.value(this.words.pop())]);
      else args.push(this.value(word));
    }
    if (named.length > 0) args.push(namedArguments(named, takesPromise));
    return args;
  }

  private value(word: string | undefined): Evaluate {
    if (word === undefined) return this.fail('The arguments end too soon');
    if (word === '(') return this.call(')');
    if (/^["']$/.test(word)) return this.fail('Unclosed quote');
    if (/^["']/.test(word)) return constant(word.slice(1, -1).replace(/\\(["'\\])/g, '$1'));
    if (/[)=]$/.test(word)) return this.fail(`Unexpected "${word}" in the arguments`);
    if (/^-?\d+(\.\d+)?$/.test(word)) return constant(Number(word));
    return CONSTANTS.has(word) ? constant(CONSTANTS.get(word)) : variable(word);
  }

  private fail(reason: string): never {
    throw new TemplateSyntaxError(reason, { place: this.place });
  }
}

/**
 * What the text of a tag stands for: an embed, a param, or else a call of a helper. `body` is that
 * of a section, which `slot` takes as its value.
 */
export function expression(
  text: string,
  settings: Settings,
  place: Place,
  body?: Render,
): Evaluate {
  const [first = ''] = text.split(/\s/, 1);
  const call = (last?: Evaluate): Evaluate =>
    new CallReader(text, settings, place).call(undefined, last);
  if (isEmbed(first, settings)) return first === text ? variable(text) : call();
  const helper = settings.helpers[first];
  if (!helper || (first === text && isBuiltInHelper(helper))) return variable(text);
  const isSlot = body && first === 'slot' && isBuiltInHelper(helper);
  return variableOrCall(text, call(isSlot ? (scope) => safe(body(scope)) : undefined));
}
