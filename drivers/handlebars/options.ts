import { type Driver, isRecord } from '../../src/core/driver-kit.js';
import { optionError, words } from '../shared/options.js';
import type { NativeOptions } from './engine.js';

export const NATIVE_OPTIONS = words(`
  allowCallsToHelperMissing allowedProtoMethods allowedProtoProperties
  allowProtoMethodsByDefault allowProtoPropertiesByDefault assumeObjects compat configure data
  decorators destName explicitPartialContext helpers ignoreStandalone knownHelpers
  knownHelpersOnly noEscape partials preventIndent srcName strict stringParams trackIds trim`);

/** The helpers of anytemplate's own, besides the embed tag. */
export const LAYOUT_HELPERS = ['slot', 'useLayout'];

const TABLES = ['decorators', 'helpers', 'knownHelpers', 'partials'] as const;

/** The options of a config or of a load, with their faults reported. */
export function checkedOptions(driver: Driver, given: object): NativeOptions {
  const native: NativeOptions = given;
  for (const key of TABLES) {
    if (native[key] && !isRecord(native[key])) {
      throw optionError(driver, key, 'Expected an object of names and values');
    }
  }
  return native;
}

/** Whether the application has code of its own in the engine, which gets `this` and `@root`. */
export function extendsEngine(native: NativeOptions): boolean {
  return Boolean(native.helpers || native.configure || native.decorators || native.partials);
}

/** Other helpers are found while rendering, so that the code is the same whichever there are. */
function knownHelpersOf(driver: Driver, native: NativeOptions): Record<string, boolean> {
  if (!native.knownHelpersOnly) return { ...native.knownHelpers };
  const names = [...Object.keys(driver.helpers), ...driver.options.embedTagName];
  return { ...Object.fromEntries(names.map((name) => [name, true])), ...native.knownHelpers };
}

export function compileOptionsOf(driver: Driver, native: NativeOptions): NativeOptions {
  return {
    ...native,
    data: native.data !== false,
    noEscape: native.noEscape ?? driver.escape === 'none',
    knownHelpers: knownHelpersOf(driver, native),
  };
}
