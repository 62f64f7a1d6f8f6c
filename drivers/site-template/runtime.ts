import { readProperty } from '../../src/compiler/runtime/properties.js';
import { isA, SafeHtml } from '../../src/core/driver-kit.js';
import { percentEncode } from '../../src/perl/escape.js';
import { isTrue, toText } from '../../src/perl/values.js';

/** The texts that names have been set to, in order. Namespaces that follow each other share it. */
interface History {
  readonly texts: Map<string, { readonly turn: number; readonly text: string }[]>;
  turns: number;
}

/** A namespace in which `t:set` has set names. Neither it nor the value below it ever changes. */
class Amended {
  constructor(
    readonly below: unknown,
    readonly history: History,
    readonly turns: number,
  ) {}

  textOf(name: string): string | undefined {
    return this.history.texts.get(name)?.findLast(({ turn }) => turn < this.turns)?.text;
  }
}

export function amend(namespace: unknown, name: unknown, text: string): unknown {
  const isLatest = namespace instanceof Amended && namespace.turns === namespace.history.turns;
  const history: History = isLatest ? namespace.history : { texts: new Map(), turns: 0 };
  const texts = history.texts.get(toText(name)) ?? [];
  texts.push({ turn: history.turns++, text });
  history.texts.set(toText(name), texts);
  return new Amended(isLatest ? namespace.below : namespace, history, history.turns);
}

/** `!_`. */
export function ownValue(namespace: unknown): unknown {
  let value = namespace;
  while (value instanceof Amended) value = value.below;
  return value;
}

/** One step of a name. A function or a method is called, and what is missing is undefined. */
export function stepInto(namespace: unknown, key: string): unknown {
  let object = namespace;
  for (; object instanceof Amended; object = object.below) {
    const text = object.textOf(key);
    if (text !== undefined) return text;
  }
  if (object instanceof SafeHtml) return undefined;
  const value = isA(object, Map) ? object.get(key) : readProperty(object, key);
  return typeof value === 'function' ? value.call(object) : value;
}

/** How a name begins, and the keys that follow. */
interface NameParts {
  readonly levelsOut: number;
  readonly isRound: boolean;
  readonly keys: readonly string[];
}

export function splitName(name: string): NameParts {
  let levelsOut = 0;
  let isRound = false;
  let keys: string[] = [];
  for (const step of name.split(':')) {
    if (step === '!loop') {
      isRound = true;
      keys = [];
    } else if (step === '!..') {
      if (keys.pop() === undefined) levelsOut++;
    } else if (step !== '!_') {
      keys.push(step);
    }
  }
  return { levelsOut, isRound, keys };
}

/** The value of a name that is known only at render time. `namespaces` has the current one last. */
export function resolveName(
  name: unknown,
  namespaces: readonly unknown[],
  round: number | undefined,
): unknown {
  let value = name;
  let lookupsLeft = 1;
  for (let done = 0; lookupsLeft > 0; done++) {
    if (done > 1000)
      throw new RangeError('Names that start with "$" point to each other in a cycle');
    const text = toText(value);
    const path = text.replace(/^\$+/, '');
    if (path === '') return undefined;
    lookupsLeft += text.length - path.length - 1;
    const { levelsOut, isRound, keys } = splitName(path);
    value = ownValue(keys.reduce(stepInto, isRound ? round : namespaces.at(-1 - levelsOut)));
  }
  return value;
}

export function loopItems(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (!isTrue(value)) return [];
  if (typeof value === 'object' && Symbol.iterator in (value as object)) {
    return [...(value as Iterable<unknown>)];
  }
  throw new TypeError(`<t:loop> needs a list, not this ${typeof value}`);
}

export function isRound(round: unknown, wanted: number): boolean {
  return round === wanted;
}

export function isRoundMultiple(round: unknown, divisor: number): boolean {
  return typeof round === 'number' && round % divisor === 0;
}

export function printUri(value: unknown): string {
  return percentEncode(toText(value), /[^\w.~-]/gu);
}

/** A no-break space is not surplus, so this is not `\s`. */
export function crush(text: string): string {
  return text.replace(/[ \t\n\r\f\v]+/g, ' ');
}
