import { ConfigError, type Driver } from '../../src/core/driver-kit.js';
import { type Print, sparingSafe } from './print.js';

export const FOUND_HERE = 'Templates are found by anytemplate. Use "sources" or "includePaths"';

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

export function optionError({ type }: Driver, key: string, reason: string): ConfigError {
  return new ConfigError(`drivers.${type}.${key}`, reason);
}

/** Reports a native option that cannot work here, which is better than ignoring it. */
export function refuseOptions(driver: Driver, reasons: Record<string, string>): void {
  for (const [key, reason] of Object.entries(reasons)) {
    if (driver.native[key]) throw optionError(driver, key, reason);
  }
}

/** A native option that replaces the engine's way of escaping, if it is set. */
export function escapeOption(driver: Driver, key: string): Print | undefined {
  const own = driver.native[key];
  if (own === undefined) return undefined;
  if (typeof own === 'function') return sparingSafe((value) => own(value));
  const reason = 'Expected a function. To turn escaping off, set the top-level "escape" to "none"';
  throw optionError(driver, key, reason);
}
