import type { Platform } from '../../core/lookup/registry.js';
import type { PortableDialect } from '../portable/dialect.js';

/** The drivers import the portable form from here, so an entry point hands them in. */
export interface MigrationPlatform extends Platform {
  /** The types that can be migrated, each with a loader of its way to the portable form. */
  readonly dialects: ReadonlyMap<string, () => PortableDialect>;
}
