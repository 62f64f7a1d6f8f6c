import type * as EtaModule from 'eta';
import { type Driver, excuse, isPromise, SafeHtml } from '../../src/core/driver-kit.js';
import { refusePromisesIn } from '../shared/javascript/guards.js';
import { configureEngine, escapeOption, FOUND_HERE, optionError } from '../shared/options.js';
import { escaperWith, type Print, printerWith, printText, sparingSafe } from '../shared/print.js';
import { SEE_RELOAD, warnOfOptions } from '../shared/unused-options.js';

type Eta = EtaModule.Eta;

const printEscaped = printerWith(escaperWith({ "'": '&#39;' }));

/** `null` and `undefined` print nothing, unless the function tells them from their names. */
function escapingWith(escapeFunction: (value: unknown) => unknown): Print {
  return sparingSafe((value) => {
    const escaped = escapeFunction(value);
    const isMissing = value === undefined || value === null;
    return isMissing && escaped === escapeFunction(String(value)) ? '' : escaped;
  });
}

function filteringWith(filterFunction: (value: unknown) => unknown): (value: unknown) => string {
  const filter = (value: unknown): unknown => {
    if (isPromise(value)) return excuse(Promise.resolve(value).then(filter));
    refusePromisesIn(value, 'A list that is printed');
    return value instanceof SafeHtml ? value : filterFunction(value);
  };
  return filter as (value: unknown) => string;
}

function checkOptions(driver: Driver): void {
  escapeOption(driver, 'escapeFunction');
  warnOfOptions(driver, { cache: SEE_RELOAD, cacheFilepaths: SEE_RELOAD });
  if (driver.options.templateExtension.includes(String(driver.native.defaultExtension))) return;
  warnOfOptions(driver, { defaultExtension: 'Use "templateExtension"' });
}

/** An instance of Eta with the driver's options, and with what `configure` has done to it. */
export function createEta(driver: Driver, { Eta }: Pick<typeof EtaModule, 'Eta'>): Eta {
  checkOptions(driver);
  const given = Object.entries(driver.native).filter(([, value]) => value !== undefined);
  const native: Partial<EtaModule.EtaConfig> = Object.fromEntries(given);
  const eta = new Eta({
    autoEscape: driver.escape === 'html',
    escapeFunction: printEscaped,
    filterFunction: printText,
    ...native,
    // All instances share the default of each of these.
    parse: { ...new Eta().config.parse, ...native.parse },
    plugins: [...(native.plugins ?? [])],
    customTags: { ...native.customTags },
  });
  const { readFile, resolvePath } = eta;
  configureEngine(driver, eta);
  if (eta.readFile !== readFile || eta.resolvePath !== resolvePath) {
    throw optionError(driver, 'configure', `It replaces readFile or resolvePath. ${FOUND_HERE}`);
  }
  const { escapeFunction, filterFunction } = eta.config;
  eta.configure({
    escapeFunction: escapeFunction === printEscaped ? printEscaped : escapingWith(escapeFunction),
    filterFunction: filteringWith(filterFunction),
    // Errors have their line without it, and its code breaks an `else` in a tag of its own.
    debug: false,
  });
  return eta;
}
