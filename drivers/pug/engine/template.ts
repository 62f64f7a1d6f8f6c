import type { Params, RenderContext } from '../../../src/core/driver-kit.js';

// What the compiler and the runtime agree on.

/** Part of the key of all that a build records. Raise it with any change to what the code expects. */
export const CODE_FORMAT = 1;

/** The index of a file among those of the template, and a line of it. */
export type CodePlace = readonly [file: number, line: number];

/** What the generated code returns. It holds all that is needed without the compiler. */
export interface GeneratedTemplate {
  render(params: Params, context: RenderContext): string;
  /** What each value of `pug_debug_line` stands for. */
  readonly places: readonly CodePlace[];
  /** See `inOwnWords`. */
  readonly meanings: readonly [name: string, text: string][];
  /** Each function of the template's author, as it is in the code and as it was written. */
  readonly functions: readonly [edited: string, written: string][];
  /** Whether it has the params as an object, to which it can assign. */
  readonly holdsParams: boolean;
}

/** Takes the `pug` and the guards that the code calls. */
export type MakeTemplate = (pug: object, guards: object) => GeneratedTemplate;
