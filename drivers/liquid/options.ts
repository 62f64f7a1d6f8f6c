import type { Driver } from '../../src/core/driver-kit.js';
import {
  FOUND_HERE,
  optionError,
  refuseOptions,
  requireVersion,
  words,
} from '../shared/options.js';
import { SEE_RELOAD, warnOfOptions } from '../shared/unused-options.js';
import type { Engine } from './engine.js';

export const NATIVE_OPTIONS: readonly string[] = words(`
  cache catchAllErrors configure dateFormat dynamicPartials extname fs globals greedy
  groupedExpressions jekyllInclude jekyllWhere jsTruthy keepOutputType keyValueSeparator layouts
  lenientIf locale memoryLimit operators orderedFilterParameters outputDelimiterLeft
  outputDelimiterRight outputEscape ownPropertyOnly parseLimit partials plugins preserveTimezones
  relativeReference renderLimit root strictFilters strictVariables tagDelimiterLeft
  tagDelimiterRight templates timezoneOffset trimOutputLeft trimOutputRight trimTagLeft trimTagRight`);

const OLDEST = '10.21.0';

const REFUSED: Record<string, string> = {
  fs: FOUND_HERE,
  templates: FOUND_HERE,
  keepOutputType: 'The output of a template is always text',
};

/** The ES builds do not know their version, but the filter `reject` came with the oldest. */
function versionOf({ version, filters }: Engine): string {
  if (/^\d/.test(version)) return version;
  return filters?.reject ? OLDEST : '10.20.1 or older';
}

function warnOfIdleOptions(driver: Driver, engine: Engine): void {
  warnOfOptions(driver, {
    cache: SEE_RELOAD,
    catchAllErrors: 'The first error is the one that is reported',
  });
  if ('groupedExpressions' in engine.defaultOptions) return;
  warnOfOptions(driver, { groupedExpressions: 'The installed liquidjs does not have it' });
}

export function pluginsOf(driver: Driver): (() => void)[] {
  const plugins = [driver.native.plugins ?? []].flat();
  if (plugins.every((plugin) => typeof plugin === 'function')) return plugins as (() => void)[];
  throw optionError(driver, 'plugins', 'Expected a function, or a list of functions');
}

export function checkOptions(driver: Driver, engine: Engine): void {
  requireVersion(driver, 'liquidjs', versionOf(engine), OLDEST);
  refuseOptions(driver, REFUSED);
  warnOfIdleOptions(driver, engine);
  const wrong = driver.options.embedTagName.find((name) => !/^[\p{L}_][\p{L}\d_-]*$/u.test(name));
  if (wrong === undefined) return;
  const reason = `Expected a name that Liquid allows for a tag, not "${wrong}"`;
  throw optionError(driver, 'embedTagName', reason);
}
