import type { Driver } from '../../src/core/driver.js';
import { ConfigError } from '../../src/core/errors.js';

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
