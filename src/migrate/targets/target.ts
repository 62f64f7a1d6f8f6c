import type { Position } from '../../compiler/tree.js';
import type { Source } from '../../core/source.js';
import type { Helper, IncludeStep, Step } from '../portable/form.js';
import type { HelperSet } from './helpers-module/helper-set.js';

/** What a printer knows of the file that it prints, and of the files around it. */
export interface PrintJob {
  /** The path of the new file, from the root of the new tree. */
  readonly file: string;
  readonly steps: readonly Step[];
  readonly helpers: HelperSet;
  /** The params that the file reads, itself or through its includes. */
  readonly paramNames: ReadonlySet<string>;
  /** The params of every file, which no helper or local may hide. */
  readonly takenNames: ReadonlySet<string>;
  /** Whether some include gives this file params other than the page's own. */
  readonly isRebound: boolean;
  /** Leaves out the helper that prints booleans and fractions as the old engine did. */
  readonly plainValues: boolean;
  pathOf(included: Source): string;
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
  /** Further options for when no name of the old templates matched in any case. */
  readonly exactCaseOptions?: Readonly<Record<string, unknown>>;
  /** Fits the helpers to the way in which the stock engine calls them. */
  readonly helperAdapter?: Helper;
  print(job: PrintJob): string;
}
