import type { RenderFunction } from '../../../../src/compiler/generator/compile.js';
import type { HelperFunction, Host, Limits, Source } from '../../../../src/core/driver-kit.js';
import type { ToolkitOptions } from '../../options/schema.js';
import type { Methods } from '../values/dot.js';
import type { ValueFunction } from '../values/markup.js';

/** The compiled body of a file or a block. It gets the `Render` as its state. */
export type Body = (...args: Parameters<RenderFunction>) => string;

/** A compiled file or string. */
export interface Document {
  readonly source: Source;
  readonly body: Body;
  readonly blocks: ReadonlyMap<string, Body>;
  readonly meta: ReadonlyMap<string, string>;
}

/** How far a template is believed. One that a filter evaluates may have come from a param. */
export type Trust = 'template' | 'markup' | 'text';

/** What all the renders of one driver share. */
export interface Setup {
  readonly options: ToolkitOptions;
  readonly limits: Limits;
  readonly host: Host;
  readonly escapes: boolean;
  readonly methods: Methods;
  readonly filters: ReadonlyMap<string, ValueFunction>;
  readonly helpers: Readonly<Record<string, HelperFunction>>;
  /** What a name means if no param has it: VARIABLES, helpers, `inc` and `dec`. */
  readonly variables: ReadonlyMap<string, unknown>;
  /** The block of this name in the BLOCKS option. */
  block(name: string): Document | Body | undefined;
  compileText(text: string, trust: Trust): Document;
}
