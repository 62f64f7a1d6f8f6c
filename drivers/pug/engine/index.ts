import type { Node, Token } from './tree.js';

export interface Runtime {
  escape(value: unknown): unknown;
  attr(name: string, value: unknown, escaped: boolean, terse: boolean): string;
  classes(value: unknown, escaping?: boolean[]): string;
  style(value: unknown): string;
}

export interface Plugin {
  postLex?(tokens: Token[]): Token[];
  preLoad?(tree: Node): Node;
  postLoad?(tree: Node): Node;
  preCodeGen?(tree: Node, options: { globals?: string[] }): Node;
  resolve?: unknown;
  read?: unknown;
}

export interface Options {
  plugins?: Plugin[];
  self?: boolean;
  [option: string]: unknown;
}

/** What the driver uses of the package. */
export interface Pug {
  readonly runtime: Runtime;
  /** Gives the source of a function. */
  compileClient(text: string, options: Options): string;
}
