import type { RuntimeFunction } from '../../compiler/generator/dialect.js';

/** A function that a migrated template calls. */
export interface Helper {
  /** Its name in templates. */
  readonly name: string;
  /** Nothing for a function of the application that the config lacks. */
  readonly run: RuntimeFunction | undefined;
  /** A module in which `run.name` is declared or imported. It is copied to `helpers.mjs`. */
  readonly module?: string;
  /** For one that `helpers.mjs` makes, by calling another with some plain data. */
  readonly made?: { readonly maker: Helper; readonly args: readonly unknown[] };
  /** Whether it reads better as a function, in a target that has filters too. */
  readonly isFunction?: boolean;
  /** For a function of the application, where the config has it, such as `['helpers', 'money']`. */
  readonly configPath?: readonly string[];
  /** What the config has there, if that is not `run`, and the helper that makes a helper of it. */
  readonly adapted?: Adapted;
  /**
   * What the proof may assume. `text` prints its argument; `truth` tests it; `equality` compares
   * two; `test` is any other that gives a boolean; `step` reads its second argument from its
   * first, and `path` a dotted row of steps; `scoped` is a `path`, or else its third argument;
   * `list` makes a list of its argument; `same` gives its
   * first argument, or something of its shape; `either` gives one of its arguments; `call` calls its
   * first argument with the others; `item` gives an item of a list; `cursor` lists what a method of
   * its first argument gives in turn; `nothing` gives undefined; `fail` throws.
   */
  readonly role?:
    | 'text'
    | 'truth'
    | 'equality'
    | 'test'
    | 'step'
    | 'path'
    | 'scoped'
    | 'list'
    | 'same'
    | 'either'
    | 'call'
    | 'item'
    | 'cursor'
    | 'nothing'
    | 'fail';
  /** How it can be written under the shared view, and whether that view has to have Perl's rules. */
  readonly plain?: Syntax;
  readonly isPerl?: boolean;
  /** Whether it may change the list or hash that is its first argument. */
  readonly changes?: boolean;
  /** Whether the same text and numbers always give the same result, whatever its role. */
  readonly isPure?: boolean;
  /** If its first argument has an entry of this name, it gives that instead. */
  readonly key?: string;
}

/** A value of the application's config that is no plain function of a template's arguments. */
export interface Adapted {
  /** It is called with the value, and with `key` if there is one. */
  readonly adapter: Helper;
  readonly key?: string;
  /** The config's value, or a stand-in if `run` is nothing. */
  readonly value: unknown;
  /** Whether it makes an object, such as a plugin, whatever its arguments. */
  readonly makesObject?: boolean;
}

/**
 * How a target can write a call without its helper, because the dialect's view of the data makes
 * the two mean the same. One that has no such syntax calls the helper.
 *
 * - `text`: the argument, printed. `markup`: the same, for an engine that knows the helpers' HTML.
 * - `truth`: the argument, tested as JavaScript does. `presence`: also as an engine does to which an
 *   empty list is false.
 * - `items`: the argument, in a loop. `itself`: the argument, anywhere.
 * - `field`: `object.key`. `method`: `object.key(args)`. `methodIfAny`: the same if `object` is true.
 * - `call`: `variable(args)`.
 * - `orEmpty`: the argument, or `''` if it is undefined. `unlessHidden`: the same, but needed only
 *   where the target would otherwise look further out for a variable that is set to it.
 * - `section`, `scoped`: a section of Mustache, and a name that is looked for from there outwards.
 * - The operators are JavaScript's, with `==` as its loose equality.
 */
export type Syntax =
  | ('text' | 'markup' | 'truth' | 'presence' | 'items' | 'itself' | 'section' | 'scoped')
  | ('field' | 'method' | 'methodIfAny' | 'call' | 'orEmpty' | 'unlessHidden')
  | Operator;

export type Operator = 'and' | 'or' | '==' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*';
