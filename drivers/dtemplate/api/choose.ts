import {
  assignParams,
  isTemplate,
  RenderError,
  type Template,
} from '../../../src/core/driver-kit.js';
import { compareText } from '../../../src/perl/strings.js';
import { isTrue, toText } from '../../../src/perl/values.js';
import { mergeArguments, parse } from './functions.js';

/** A plain string is given back as it is, without substitution. */
export type Choice = Template | StyleChooser | string;

/** Objects of keys and choices, or keys followed by choices. */
type Choices = (Readonly<Record<string, Choice>> | Choice)[];

interface Candidate {
  /** In descending order, which is the order in which they break a tie. */
  readonly parts: readonly string[];
  readonly choice: Choice;
}

function compareCandidates(a: Candidate, b: Candidate): number {
  if (a.parts.length !== b.parts.length) return b.parts.length - a.parts.length;
  const index = a.parts.findIndex((part, position) => part !== b.parts[position]);
  return compareText(a.parts[index], b.parts[index]);
}

/** Renders like a template, and picks one anew at each render by the values of a style. */
export class StyleChooser {
  #style: object;
  readonly #candidates = new Map<string, Candidate>();

  constructor(style: object) {
    this.#style = style;
  }

  /** Registers more keys. One that is there already, in any order of its parts, is replaced. */
  add(...choices: Choices): this {
    for (const [key, choice] of Object.entries(mergeArguments(choices))) {
      const isLoaded = isTemplate(choice) || choice instanceof StyleChooser;
      if (!isLoaded && typeof choice !== 'string') {
        throw new RenderError(`The style key "${key}" needs a loaded template or a string`);
      }
      const parts = [...new Set(key.split('+'))].filter((part) => part !== '');
      parts.sort((a, b) => compareText(b, a));
      this.#candidates.set(parts.join('+'), { parts, choice });
    }
    return this;
  }

  /** Gives the live style object, or swaps it. */
  style(): object;
  style(style: object): this;
  style(style?: object): object {
    if (style === undefined) return this.#style;
    this.#style = style;
    return this;
  }

  /** What the style picks at this moment. */
  pick(): Template | string | undefined {
    const values = Object.values(assignParams({}, this.#style));
    const active = new Set(values.filter(isTrue).map(toText));
    const [best] = [...this.#candidates.values()]
      .filter(({ parts }) => parts.every((part) => active.has(part)))
      .sort(compareCandidates);
    return best?.choice instanceof StyleChooser ? best.choice.pick() : best?.choice;
  }

  /** Undefined if no key matches. */
  output(params?: object): string | undefined {
    return this.parse(params);
  }

  parse(...args: unknown[]): string | undefined {
    const choice = this.pick();
    return isTemplate(choice) ? parse(choice, ...args) : choice;
  }
}

/** A key is style values joined by `+`, and `""` is the default. */
export function choose(style: object, ...choices: Choices): StyleChooser {
  return new StyleChooser(style).add(...choices);
}
