import type { HelperFunction } from '../../src/core/driver.js';
import type { Print } from '../shared/print.js';
import type { Scope } from './scope.js';

/** A section goes on with its children and its end; a partial with how to indent it. */
export type Token = [type: string, value: string, start: number, end: number, ...rest: unknown[]];

/** What a tag stands for, in a scope. */
export type Evaluate = (scope: Scope) => unknown;

/** A token whose name has been replaced, as the writer only hands that to `Scope.lookup`. */
export type LinkedToken = [type: string, value: string | Evaluate, ...rest: unknown[]];

/** The part of Mustache's `Writer` that the driver uses. */
export interface Writer {
  templateCache: unknown;
  parse(text: string, tags: [string, string]): Token[];
  indentPartial(text: string, indentation: string, lineHasNonSpace: boolean): string;
  renderTokens(tokens: LinkedToken[], scope: Scope, partials: undefined, text: string): string;
}

export interface Settings {
  readonly writer: Writer;
  readonly tags: [string, string];
  readonly print: Print;
  readonly helpers: Readonly<Record<string, HelperFunction>>;
  readonly embedNames: readonly string[];
}
