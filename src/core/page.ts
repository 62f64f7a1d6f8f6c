import type { z } from 'zod';
import type { Found } from './library.js';
import type { Params } from './params.js';
import type { Pending } from './pending.js';
import type { Profile } from './profile.js';
import type { LoadOptions } from './types.js';

/** What a render or a component inherits from the render that it is part of. */
export interface Caller {
  readonly app: unknown;
  readonly signal: AbortSignal | undefined;
  /** Where to leave a result that is still to come. A synchronous render has none. */
  readonly pending: Pending | undefined;
  /** The number of components around this point. */
  readonly depth: number;
  /** What the whole render has used of `limits.expansion`. */
  readonly budget: { spent: number };
  /** The profile whose components are in force, which a page hands down to what it embeds. */
  readonly profile: Profile | undefined;
}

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
  /** The component that loaded it. */
  readonly caller: Caller | undefined;
}

export interface LoadedPage {
  readonly page: Page;
  readonly params: Params;
}
