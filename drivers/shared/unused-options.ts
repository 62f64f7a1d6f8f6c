import type { Driver } from '../../src/core/driver-kit.js';

export const SEE_RELOAD = 'Compiled templates are always kept. See "reload"';

/** Tells of each native option that is set, does no harm and has no effect. */
export function warnOfOptions(
  { type, native, host }: Driver,
  reasons: Record<string, string>,
): void {
  for (const [key, reason] of Object.entries(reasons)) {
    if (native[key] !== undefined) host.warn(`drivers.${type}.${key} has no effect. ${reason}`);
  }
}
