import type { Position, Tree } from '../../compiler/tree.js';
import type { Source } from '../../core/source.js';
import type { Helper, Syntax } from './helper.js';

export type { Adapted, Helper, Operator, Syntax } from './helper.js';

/*
 * The portable form of a tree: the same template with its dialect's rules spelled out. Every name
 * is resolved, and every value rule is a call of a plain function, so a printer needs to know no
 * dialect. Migration prints it and searches it for data, and `vars` lists its names.
 */

/** A loop's item, a fixed local or a macro. It is known by its identity, and printers name it. */
export interface Binding {
  readonly hint: string;
  /** Whether it may be kept in the variable called `hint`, which is about to be set from it. */
  readonly isVariable?: boolean;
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
  readonly syntax?: Syntax | undefined;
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
  | { readonly kind: 'literal'; readonly value: string | number | boolean | null | undefined }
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
  | { readonly kind: 'list'; readonly items: readonly Value[]; readonly margin?: Margin }
  | { readonly kind: 'hash'; readonly entries: readonly Entry[]; readonly margin?: Margin }
  | { readonly kind: 'embed'; readonly component: Value; readonly args: readonly Value[] }
  /** The output of a macro, as a string. */
  | { readonly kind: 'expand'; readonly macro: Binding; readonly args: readonly Value[] };

/** For a list or a hash that spanned lines: what preceded each item, and what preceded its end. */
export type Margin = readonly string[];

export interface Entry {
  readonly name: string;
  readonly value: Value;
  /** For a binding that the source does not have. It is left out if the include never reads it. */
  readonly isImplied?: boolean;
}

export interface StepAt<Kind extends string> {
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
  /** A variable that the body's first step sets to the item, until `settleVariables` drops that. */
  readonly variable?: string | undefined;
  /** The variables that it sets and that are read afterwards. Nothing if that is not known. */
  readonly outliving?: readonly string[];
}

/** Sets a variable for the rest of the file, past the end of loops too. */
export interface AssignStep extends StepAt<'assign'> {
  readonly name: string;
  readonly value: Value;
  /** For what the source does without saying so. It is left out unless something reads it. */
  readonly isImplied?: boolean;
  /** Whether it stays inside this file even under an include that shares variables. */
  readonly isOwn?: boolean;
  /** Whether it takes over what an include has left, which may be undefined only if it was before. */
  readonly isTaken?: boolean;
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
  /** Other parts that its macro may turn out to be, as that depends on the including file. */
  readonly otherParts?: readonly Part[];
  /** For a name that is only known when rendering, or that no file has. `source` is then nothing. */
  readonly computed?: ComputedName;
  /** Whether the old engine indented its lines, which the new one need not. */
  readonly wasIndented?: boolean;
  /** Whether a file that is not there is passed over. */
  readonly isOptional?: boolean;
  /** Whether its bindings, and what it assigns, stay set afterwards. */
  readonly sharesVariables?: boolean;
  /** The variables of the included file that are set here too, once it has run. */
  readonly takes?: readonly string[];
  /** The bindings whose variables are read afterwards. Nothing if that is not known. */
  readonly stillRead?: readonly string[];
  /** The parts that are taken from a file that does nothing but define parts. */
  readonly imports?: readonly string[];
}

export interface ComputedName {
  /** Joined, they give the name. */
  readonly pieces: readonly Value[];
  /** The files that it may name. */
  readonly choices: ReadonlyMap<string, Source>;
}

/** A piece of the old tree that is no file of it. It is converted and proven as a file is. */
export interface Part {
  /** A made-up file, by which it is known. */
  readonly source: Source;
  /** The file that it comes from, and its name there. */
  readonly origin: Source;
  readonly name: string;
  /** Where it is defined. */
  readonly at?: Position;
  /** The variable that holds it, for a block. Any other part becomes a file. */
  readonly macro?: string;
  /** The bindings that a call gives in their order, and not by name. */
  readonly parameters?: readonly string[];
  template(): PortableTemplate;
}

/** The param that a trial calls at its end, with a hash of its inputs and one of its results. */
export const TRIAL_REPORT = 'trial report';
/** The param from which a trial sets the dialect's `pageVariable`. */
export const TRIAL_PAGE = 'trial_page';

/** What the proof needs around a file or a part, so that it runs without its callers. */
export interface Trial {
  /** The parts that it runs and that only a caller would have defined. */
  readonly needs: readonly Part[];
  readonly inputs: readonly string[];
  readonly results: readonly string[];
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
  | AssignStep
  /** Sets the variable `part.macro` to a part, which includes can then run. */
  | (StepAt<'define'> & { readonly part: Part })
  /** White space of the source that was never printed. A target keeps it if it can trim it. */
  | (StepAt<'space'> & { readonly text: string })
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
  /** What runs instead of `body` unless the dialect's `pageVariable` is set, and includes the file. */
  readonly asPage?: readonly Step[];
  /** For the proof, a tree for the old driver that runs it as a piece of a page. */
  trial?(trial: Trial): Tree;
}

/** Thrown for a construct without an equivalent. The statement around it becomes `manual`. */
export class NoEquivalent extends Error {}
