import type { RuntimeFunction } from '../../compiler/generator/dialect.js';
import type { Position, Tree } from '../../compiler/tree.js';
import type { CompileContext, Driver } from '../../core/driver.js';
import type { Source } from '../../core/source.js';

/*
 * The portable form of a tree: the same template with its dialect's rules spelled out. Every name
 * is resolved, and every value rule is a call of a plain function, so a printer needs to know no
 * dialect. Migration prints it and searches it for data, and `vars` lists its names.
 */

/** A function that a migrated template calls. */
export interface Helper {
  /** Its name in templates. */
  readonly name: string;
  /** Nothing for a function of the application that the config lacks. */
  readonly run: RuntimeFunction | undefined;
  /** A module in which `run.name` is declared or imported. It is copied to `helpers.mjs`. */
  readonly module?: string;
  /** For a function of the application, where the config has it, such as `['helpers', 'money']`. */
  readonly configPath?: readonly string[];
  /**
   * What the proof may assume. `text` prints its argument; `truth` tests it; `equality` compares
   * two; `test` is any other that gives a boolean; `step` reads its second argument from its
   * first, and `path` a dotted row of steps; `scoped` is a `path`, or else its third argument;
   * `list` makes a list of its argument; `same` gives its
   * first argument, or something of its shape; `either` gives one of its arguments; `call` calls its
   * first argument with the others.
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
    | 'call';
  /** Whether it may change the list or hash that is its first argument. */
  readonly changes?: boolean;
  /** Whether the same text and numbers always give the same result, whatever its role. */
  readonly isPure?: boolean;
  /** If its first argument has an entry of this name, it gives that instead. */
  readonly key?: string;
}

/** A loop's item, a fixed local or a macro. It is known by its identity, and printers name it. */
export interface Binding {
  readonly hint: string;
}

/** The name matches in any case, so it is spelled as in the samples: else in lower case, or kept. */
export type AnyCase = boolean | 'keep';

/** A param, or a variable that `assign` sets. */
export interface Param {
  readonly kind: 'param';
  readonly name: string;
  readonly anyCase?: AnyCase;
}

/** A plain property. Of null or undefined it is undefined. */
export interface Field {
  readonly kind: 'field';
  readonly object: Value;
  readonly name: string;
  readonly anyCase?: AnyCase;
}

export interface HelperCall {
  readonly kind: 'call';
  readonly helper: Helper;
  readonly args: readonly Value[];
  /** Values that the proof should try for the data in `args`, such as text that a pattern fits. */
  readonly samples?: readonly unknown[];
  /** The helper's `key`, where the template is likelier to mean that entry than the function. */
  readonly entry?: string;
}

export interface LoopFact {
  readonly kind: 'loop';
  /** The item of the loop that is meant. */
  readonly item: Binding;
  /** `index` counts from 0 and `number` from 1. `first` and `last` are booleans. */
  readonly fact: 'index' | 'number' | 'length' | 'first' | 'last';
}

export interface Choose {
  readonly kind: 'choose';
  readonly at: Position;
  readonly test: Value;
  readonly whenTrue: Value;
  readonly whenFalse: Value;
}

/** The operands of `not`, `and` and `or`, and every test, must be booleans. */
export type Value =
  | { readonly kind: 'literal'; readonly value: string | number | boolean | null }
  | Param
  /** All the params as an object, for a name that is only known while rendering. */
  | { readonly kind: 'params' }
  | { readonly kind: 'local'; readonly binding: Binding }
  | Field
  | LoopFact
  | HelperCall
  | { readonly kind: 'not'; readonly operand: Value }
  | { readonly kind: 'and' | 'or'; readonly left: Value; readonly right: Value }
  | Choose
  /** `value`, unless that is null or undefined. */
  | { readonly kind: 'fallback'; readonly value: Value; readonly otherwise: Value }
  | { readonly kind: 'list'; readonly items: readonly Value[] }
  | { readonly kind: 'hash'; readonly entries: readonly Entry[] }
  | { readonly kind: 'embed'; readonly component: Value; readonly args: readonly Value[] }
  /** The output of a macro, as a string. */
  | { readonly kind: 'expand'; readonly macro: Binding; readonly args: readonly Value[] };

export interface Entry {
  readonly name: string;
  readonly value: Value;
}

interface StepAt<Kind extends string> {
  readonly kind: Kind;
  readonly at: Position;
}

/** Its value must be a string or safe HTML, so a dialect's own rule for printing comes first. */
export interface PrintStep extends StepAt<'print'> {
  readonly value: Value;
  readonly escape: boolean;
}

export interface Case {
  readonly at: Position;
  readonly test: Value;
  readonly body: readonly Step[];
}

export interface IfStep extends StepAt<'if'> {
  readonly cases: readonly Case[];
  readonly otherwise: readonly Step[];
}

/** Its list must be an array, null or undefined. */
export interface EachStep extends StepAt<'each'> {
  readonly list: Value;
  readonly item: Binding;
  readonly body: readonly Step[];
}

/**
 * The included file sees the params and variables of the including one, with `bindings` on top,
 * and none of its locals. What it assigns stays inside it.
 */
export interface IncludeStep extends StepAt<'include'> {
  readonly source: Source;
  readonly bindings: readonly Entry[];
  /**
   * The file as it is meant at this place. If that is given, the migration works `bindings` out by
   * comparing it with the file on its own, and inlines it if no bindings will do.
   */
  readonly body?: readonly Step[];
  /** What `source` stands for, if it is no file of the old tree. */
  readonly part?: Part;
  /** The variables of the part that are set here too, once it has run. */
  readonly takes?: readonly string[];
}

/** The param that the original of a part calls at its end. */
export const PART_REPORT = 'part report';

/** A piece of a file, such as a block, that becomes a file of its own and is proven on its own. */
export interface Part {
  /** A made-up file, by which it is known. */
  readonly source: Source;
  /** The file that it comes from, and its name there unless it is all of that file. */
  readonly origin: Source;
  readonly name: string | undefined;
  template(): PortableTemplate;
  /**
   * A tree for the old driver that runs the piece, and then calls `PART_REPORT` with two hashes:
   * what its params have become, and the variables that it may have set.
   */
  original(): Tree;
}

/** Its body sees its parameters and the params, and no other local. */
export interface MacroStep extends StepAt<'macro'> {
  readonly macro: Binding;
  readonly parameters: readonly Binding[];
  readonly body: readonly Step[];
}

export type Step =
  | (StepAt<'text'> & { readonly text: string })
  | (StepAt<'comment'> & { readonly text: string })
  | PrintStep
  | IfStep
  | EachStep
  | IncludeStep
  | MacroStep
  /** Fixes a local for the steps that follow it in the same body. */
  | (StepAt<'let'> & { readonly binding: Binding; readonly value: Value })
  /** As `let`, with the output of `body` as a string. */
  | (StepAt<'capture'> & { readonly binding: Binding; readonly body: readonly Step[] })
  /** Sets a variable for the rest of the file, past the end of loops too. Never to undefined. */
  | (StepAt<'assign'> & { readonly name: string; readonly value: Value })
  | (StepAt<'evaluate'> & { readonly value: Value })
  /** Something without an equivalent. `advice` says what it is and what to do about it. */
  | (StepAt<'manual'> & { readonly advice: string; readonly original?: string });

export interface PortableTemplate {
  readonly body: readonly Step[];
  /** What the user should know, though nothing needs doing. */
  readonly notes?: readonly { readonly at: Position; readonly text: string }[];
  /** Files whose text is part of `body`, with no include step for them. */
  readonly inlined?: readonly Source[];
  /** Files of which only a part is, such as one macro. */
  readonly excerpted?: readonly Source[];
  /** Branches of the source that only other files can reach, and that are proven with those. */
  readonly unreachable?: readonly Position[];
}

/** What a dialect supplies so that it can be migrated. */
export interface PortableDialect<Reader extends Driver = Driver> {
  lower(driver: Reader, source: Source, context: CompileContext): PortableTemplate;
  /** What shows a file to be in this dialect, whatever its extension. */
  readonly tag?: RegExp;
  /** True if no template can change the data that it is given, which saves the proof copies. */
  readonly onlyReads?: boolean;
  /** Driver options for the proof that turn complaints about the data off, and change no output. */
  readonly lenientOptions?: Readonly<Record<string, unknown>>;
  /** Driver options under which a part runs alone, with nothing put around it. */
  readonly partOptions?: Readonly<Record<string, unknown>>;
}

/** Thrown for a construct without an equivalent. The statement around it becomes `manual`. */
export class NoEquivalent extends Error {}
