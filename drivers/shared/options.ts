import { ConfigError, type Driver, TemplateError } from '../../src/core/driver-kit.js';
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

/** Hands an instance of the engine to the application's `configure`, before its first use. */
export function configureEngine(driver: Driver, engine: unknown): void {
  const { configure } = driver.native;
  if (configure === undefined) return;
  if (typeof configure !== 'function')
    throw optionError(driver, 'configure', 'Expected a function');
  configure(engine);
}

/** Refuses an engine that is older than its driver can work with. */
export function requireVersion(driver: Driver, name: string, found: string, oldest: string): void {
  const rank = (version: string): number =>
    version.split('.', 3).reduce((sum, part) => sum * 1000 + Number.parseInt(part, 10), 0);
  if (!(rank(found) < rank(oldest))) return;
  const need = `The type "${driver.type}" needs ${name} ${oldest} or later, and ${found} is installed`;
  throw new TemplateError(`${need}. Run: npm install ${name}@latest`);
}
