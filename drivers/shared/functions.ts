import type { Driver } from '../../src/core/driver-kit.js';
import { optionError, words } from './options.js';

const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
const WORD = /(?<![\p{ID_Continue}$]|[^.]\.)([\p{ID_Continue}$]+)(\s*\()?/gu;

const RESERVED = new Set(
  words(`arguments await break case catch class const continue debugger default delete do else enum
    eval export extends false finally for function if implements import in instanceof interface let
    new null package private protected public return static super switch this throw true try typeof
    var void while with yield`),
);

export function isVariableName(name: string): boolean {
  return NAME.test(name) && !RESERVED.has(name);
}

/** The words in some code, and whether it calls each. Strings count, as they may hold code. */
export function namesIn(pieces: readonly string[]): Map<string, boolean> {
  const names = new Map<string, boolean>();
  for (const piece of pieces) {
    for (const [, name = '', call] of piece.matchAll(WORD)) {
      if (!names.get(name)) names.set(name, call !== undefined);
    }
  }
  return names;
}

/** The helpers and embeds of a driver, as variables of a template whose code is JavaScript. */
export class Functions {
  readonly embeds: string[];
  readonly helpers: string[];

  constructor(driver: Driver) {
    const { options, helpers } = driver;
    const wrong = options.embedTagName.find((name) => !isVariableName(name));
    if (wrong !== undefined) {
      const reason = `Expected a name that JavaScript allows for a function, not "${wrong}"`;
      throw optionError(driver, 'embedTagName', reason);
    }
    this.embeds = [...new Set(options.embedTagName)];
    this.helpers = Object.keys(helpers).filter(
      (name) => !this.embeds.includes(name) && isVariableName(name),
    );
  }

  /** Those that a template calls. No param may hide them. */
  calledAmong(names: Map<string, boolean>): string[] {
    return [...this.embeds, ...this.helpers].filter((name) => names.get(name));
  }
}

/** Gives a function that keeps params of these names out of a `with` over their object. */
export function hidingFromWith(names: readonly string[]): (scope: object) => void {
  const unscopables = Object.create(null);
  for (const name of names) unscopables[name] = true;
  return (scope) => {
    if (names.some((name) => name in scope)) Reflect.set(scope, Symbol.unscopables, unscopables);
  };
}
