import { type Place, TemplateSyntaxError } from '../../../src/core/driver-kit.js';
import type { Settings } from '../engine.js';
import type { Evaluate } from './scope.js';
import { variable } from './scope.js';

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

  call(closer?: ')'): Evaluate {
    const name = this.words.pop() ?? '';
    const args = this.argumentsUpTo(closer);
    const { place } = this;
    if (this.settings.embedNames.includes(name)) {
      return (scope) => {
        const [component, ...values] = args.map((argument) => argument(scope));
        return scope.run.embed(component, values, place);
      };
    }
    const helper = this.settings.helpers[name] ?? this.fail(`There is no helper "${name}"`);
    return (scope) => helper.call(scope.view, ...args.map((argument) => argument(scope)));
  }

  private argumentsUpTo(closer: ')' | undefined): Evaluate[] {
    const args: Evaluate[] = [];
    const named: [string, Evaluate][] = [];
    for (let word = this.words.pop(); word !== closer; word = this.words.pop()) {
      if (word && /^[^=]+=$/.test(word))
        named.push([word.slice(0, -1).trim(), this.value(this.words.pop())]);
      else args.push(this.value(word));
    }
    if (named.length > 0) {
      args.push((scope) => Object.fromEntries(named.map(([key, value]) => [key, value(scope)])));
    }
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

/** What the text of a tag stands for: an embed, a param, or else a call of a helper. */
export function expression(text: string, settings: Settings, place: Place): Evaluate {
  const [first = ''] = text.split(/\s/, 1);
  const call = (): Evaluate => new CallReader(text, settings, place).call();
  if (settings.embedNames.includes(first)) return first === text ? variable(text) : call();
  return variable(text, first in settings.helpers ? call() : undefined);
}
