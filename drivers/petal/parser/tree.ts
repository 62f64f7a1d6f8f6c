import type { Expression, Node, Statement, Tree } from '../../../src/compiler/tree.js';
import type { HelperFunction, Host, Limits } from '../../../src/core/driver-kit.js';
import type { PetalOptions } from '../options.js';

/** What precedes the first start tag. Only a page prints it. */
interface Prologue extends Node<'petalPrologue'> {
  readonly body: readonly Statement[];
}

/** `on-error`: if the body fails, `fallback` is printed in place of all its output. */
export interface Guard extends Node<'petalGuard'> {
  readonly body: readonly Statement[];
  readonly fallback: string;
}

/** Prints `name="value"`, or nothing if the value is null or undefined. */
export interface Attribute extends Node<'petalAttribute'> {
  readonly name: string;
  readonly value: Expression;
  readonly escape: string;
}

/** `omit-tag`: `omit` is evaluated once, and decides on both tags. */
export interface OptionalTags extends Node<'petalOptionalTags'> {
  readonly omit: Expression;
  readonly start: readonly Statement[];
  readonly body: readonly Statement[];
  readonly end: string;
}

/** The place where a macro is defined, and where it also renders. */
export interface Macro extends Node<'petalMacro'> {
  readonly name: string;
  readonly body: readonly Statement[];
}

export interface Slot extends Node<'petalSlot'> {
  readonly name: string;
  readonly body: readonly Statement[];
}

export interface Fill {
  readonly name: string;
  readonly body: readonly Statement[];
}

/** An include or a macro call, which is looked up when it is reached. */
export interface Use extends Node<'petalUse'> {
  /** Empty for the file in which the call is written. */
  readonly file: string;
  readonly macro: string | undefined;
  readonly fills: readonly Fill[];
}

/** Ends the render function with a value. It is the body of an expression compiled on its own. */
export interface Result extends Node<'petalResult'> {
  readonly value: Expression;
}

/** `set:` inside another expression. It gives the empty string. */
export interface Assignment extends Node<'petalSet'> {
  readonly name: string;
  readonly value: Expression;
}

/** A variable whose name is computed. */
export interface Lookup extends Node<'petalLookup'> {
  readonly name: Expression;
}

/** One of the app's own modifiers. */
export interface OwnModifier extends Node<'petalModifier'> {
  readonly name: string;
  readonly rest: string;
}

/** A `string:` whose text is known only once it is translated. */
export interface Translated extends Node<'petalTranslated'> {
  readonly text: string;
}

declare module '../../../src/compiler/tree.js' {
  interface StatementKinds {
    petalPrologue: Prologue;
    petalGuard: Guard;
    petalAttribute: Attribute;
    petalOptionalTags: OptionalTags;
    petalMacro: Macro;
    petalSlot: Slot;
    petalUse: Use;
    petalResult: Result;
  }
  interface ExpressionKinds {
    petalSet: Assignment;
    petalLookup: Lookup;
    petalModifier: OwnModifier;
    petalTranslated: Translated;
  }
}

export interface PetalTree extends Tree {
  /** Every macro of the file, also those in content that is never rendered. */
  readonly macros: ReadonlyMap<string, readonly Statement[]>;
  readonly uses: readonly Use[];
}

/** What decides how a template is read. A driver is one. */
export interface Syntax {
  readonly options: PetalOptions & { readonly embedTagName: readonly string[] };
  readonly helpers: Readonly<Record<string, HelperFunction>>;
  readonly escape: 'html' | 'none';
  readonly limits: Limits;
  readonly host: Host;
}
