import type { CompiledCache, Entry } from '../cache/compiled-cache.js';
import type { TemplateError } from '../errors.js';
import { asTemplateError } from '../failures.js';
import type { Settings } from '../lookup/settings.js';
import type { LayoutChooser } from '../lookup/template-finder.js';
import type { Params } from '../template.js';
import type { LoadOptions } from '../types.js';
import { queryOf } from './params.js';
import type { Loader, Scope } from './scope.js';

/** All that a load has decided, which is all of a template but its params. */
export interface Page {
  readonly entry: Entry;
  /** Where its includes and its layout come from. */
  readonly cache: CompiledCache;
  readonly settings: Settings;
  readonly loader: Loader;
  readonly options: LoadOptions;
  /** Params that came from `locals` or a `load` hook. */
  readonly optionalParams: readonly string[];
  /** The layouts that its load has named, which may be none. */
  readonly wrapping: { names: readonly string[]; chosenBy: LayoutChooser } | undefined;
  /** Its name, if it is rendered as a layout. */
  readonly asLayout: string | undefined;
  /** The scope of the component that loaded it. */
  readonly loadedIn: Scope | undefined;
}

export function appOf({ options, loadedIn }: Page): unknown {
  return options.app ?? loadedIn?.app;
}

/** The query of the request, if `associateQuery` is on. */
export function associatedQuery(page: Page, app = appOf(page)): Params | undefined {
  return page.entry.driver.options.associateQuery ? queryOf(app) : undefined;
}

/** Anything thrown, with the page's type and file unless it knows better. */
export function failureOfPage(thrown: unknown, { entry }: Page): TemplateError {
  const error = asTemplateError(thrown, { source: entry.source });
  error.type ??= entry.driver.type;
  return error;
}
