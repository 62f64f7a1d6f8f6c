/** Ceilings that turn a runaway template into a clear error. */
export interface Limits {
  /** Characters in one template, with all that is included into it while it is parsed. */
  sourceSize: number;
  /** Blocks or expressions inside one another, in the dialects that anytemplate parses. */
  nesting: number;
  /** Includes, partials, parent templates and macros inside one another. */
  includeDepth: number;
  /** Components inside one another. */
  embedDepth: number;
  /** Characters in one output. */
  outputSize: number;
  /** Includes and embeds in one render, each counted as many times as it is deep. */
  expansion: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  sourceSize: 20_000_000,
  nesting: 250,
  includeDepth: 100,
  embedDepth: 50,
  outputSize: 50_000_000,
  expansion: 1_000_000,
};
