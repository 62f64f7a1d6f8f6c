import type { z } from 'zod';
import type { Caller } from './scope.js';
import type { Found } from '../library.js';
import { type Params, queryOf } from './params.js';
import type { Profile } from '../profile.js';
import type { LoadOptions } from '../types.js';

/** Loads pages for components. */
export interface PageLoader {
  readonly profile: Profile;
  load(template: string | LoadOptions, caller?: Caller): LoadedPage;
}

/** All that a load has decided, which is all of a template but its params. */
export interface Page extends Found {
  readonly loader: PageLoader;
  readonly profile: Profile;
  readonly includePaths: readonly string[];
  /** The layout that the load named, if it did. */
  readonly layout: string | false | undefined;
  readonly app: unknown;
  readonly signal: AbortSignal | undefined;
  readonly schema: z.ZodType | undefined;
  /** Params that came from `locals` or a `load` hook. */
  readonly optionalParams: ReadonlySet<string> | undefined;
  /** Those of the load's options that its components' loads inherit. */
  readonly handedDown: LoadOptions | undefined;
  /** The component that loaded it. */
  readonly caller: Caller | undefined;
}

export interface LoadedPage {
  readonly page: Page;
  readonly params: Params;
}

/** The query of the request, if `associateQuery` is on. */
export function associatedQuery({ entry, app }: Page, inherited?: unknown): Params | undefined {
  return entry.engine.driver.options.associateQuery ? queryOf(app ?? inherited) : undefined;
}
