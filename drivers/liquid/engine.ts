import type * as LiquidJs from 'liquidjs';
import type { Context, Emitter, Liquid, Parser, Tag, TagToken, TopLevelToken } from 'liquidjs';

export type Engine = typeof LiquidJs;

export type FilterHandler = Extract<Liquid['filters'][string], (...args: never[]) => unknown>;
/** The `this` of a filter. */
export type FilterCall = ThisParameterType<FilterHandler>;

export type TagArguments = [TagToken, TopLevelToken[], Liquid, Parser];
export type TagClass = new (
  ...args: TagArguments
) => Tag & { render(context: Context, emitter: Emitter): unknown };

/** How Liquid waits: a generator yields a value, a promise or a generator, and gets the result. */
export type Steps<Result = unknown> = Generator<unknown, Result, unknown>;
