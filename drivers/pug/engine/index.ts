import type { Node, Token } from './tree.js';

export type Attributes = Record<string, unknown>;

export interface Runtime {
  escape(value: unknown): unknown;
  attr(name: string, value: unknown, escaped: boolean, terse: boolean): string;
  attrs(attributes: Attributes, terse: boolean): string;
  classes(value: unknown, escaping?: boolean[]): string;
  merge(lists: Attributes[]): Attributes;
  style(value: unknown): string;
}

export interface Plugin {
  postLex?(tokens: Token[]): Token[];
  preLoad?(tree: Node): Node;
  postLoad?(tree: Node): Node;
  preCodeGen?(tree: Node): Node;
  resolve?: unknown;
  read?: unknown;
}

export interface Options {
  plugins?: Plugin[];
  filters?: Record<string, unknown>;
  globals?: string[];
  self?: boolean;
  [option: string]: unknown;
}

/** What the driver uses of the package. */
export interface Pug {
  readonly runtime: Runtime;
  /** Gives the source of a function. */
  compileClient(text: string, options: Options): string;
}
