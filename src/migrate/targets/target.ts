import type { Position } from '../../compiler/tree.js';
import type { Source } from '../../core/source.js';
import type { ComputedName, Helper, IncludeStep, Step, Value } from '../portable/form.js';
import type { HelperSet } from './helpers-module/helper-set.js';

/** A file or a part, as it is to be printed. */
export interface Routine {
  readonly steps: readonly Step[];
  /** The variables that it has to be given, in a target whose macros see only the params. */
  readonly parameters: readonly string[];
  /** The variables that may have a value further out, which one that is set in it has to hide. */
  readonly hiding: ReadonlySet<string>;
}

/** What a printer knows of the file that it prints, and of the files around it. */
export interface PrintJob {
  /** The path of the new file, from the root of the new tree. */
  readonly file: string;
  readonly steps: readonly Step[];
  readonly helpers: HelperSet;
  readonly options: Readonly<Record<string, unknown>>;
  /** The names in the view of the variables that the target cannot spell. */
  readonly aliases: ReadonlyMap<string, string>;
  /** As in `Routine`. Nothing if that is not known. */
  readonly hiding: ReadonlySet<string> | undefined;
  /** The params that the file reads, itself or through its includes. */
  readonly paramNames: ReadonlySet<string>;
  /** The params of every file, which no helper or local may hide. */
  readonly takenNames: ReadonlySet<string>;
  /** Whether some include gives this file params other than the page's own. */
  readonly isRebound: boolean;
  /** Leaves out the helper that prints booleans and fractions as the old engine did. */
  readonly plainValues: boolean;
  pathOf(included: Source): string;
  routineOf(included: Source): Routine;
  /** The pieces of the name that a computed one has in the new tree. */
  newName(computed: ComputedName): readonly Value[];
  /** The steps to print in place of an include. */
  inlined(include: IncludeStep): readonly Step[];
  reportManual(at: Position, advice: string): void;
}

/** An engine that templates can be migrated to. */
export interface Target {
  readonly extension: string;
  /** Names that mean something in the engine, which no helper or local may have. */
  readonly reserved: readonly string[];
  /** The engine's options that its output relies on. */
  readonly options: Readonly<Record<string, unknown>>;
  /** Further options that suit these steps, such as the trimming that most of their tags want. */
  optionsFor?(steps: readonly Step[]): Record<string, unknown>;
  /** Whether a file can import the macros of one that has nothing else. */
  readonly importsMacros?: boolean;
  /** Whether a variable of this name can be read and set. All can, if this is missing. */
  isVariable?(name: string): boolean;
  /** Whether its own test takes an empty list for false. */
  readonly knowsEmptyLists?: boolean;
  /** Whether it can look a name up through the sections around it, as Mustache does. */
  readonly hasSections?: boolean;
  /** Further options for when no name of the old templates matched in any case. */
  readonly exactCaseOptions?: Readonly<Record<string, unknown>>;
  /** Fits the helpers to the way in which the stock engine calls them. */
  readonly helperAdapter?: Helper;
  print(job: PrintJob): string;
}
