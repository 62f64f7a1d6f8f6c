import type { Driver } from '../../src/core/driver-kit.js';
import { optionError, words } from './options.js';

const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

const RESERVED = new Set(
  words(`arguments await break case catch class const continue debugger default delete do else enum
    eval export extends false finally for function if implements import in instanceof interface let
    new null package private protected public return static super switch this throw true try typeof
    var void while with yield`),
);

export function isVariableName(name: string): boolean {
  return NAME.test(name) && !RESERVED.has(name);
}

/** Refuses an `embedTagName` that a template whose code is JavaScript could not call. */
export function checkEmbedNames(driver: Driver): void {
  const wrong = driver.options.embedTagName.find((name) => !isVariableName(name));
  if (wrong === undefined) return;
  const reason = `Expected a name that JavaScript allows for a function, not "${wrong}"`;
  throw optionError(driver, 'embedTagName', reason);
}
