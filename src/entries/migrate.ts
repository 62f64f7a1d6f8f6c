import { runMigration } from '../migrate/migrate.js';
import type { MigrateOptions, MigrationReport } from '../migrate/types.js';
import { platform } from './platform.js';

export type { Difference, FileReport, MigrateOptions, MigrationReport } from '../migrate/types.js';

/** Converts templates to another engine, and shows for each whether it renders as it did. */
export function migrate(options: MigrateOptions): Promise<MigrationReport> {
  return runMigration(options, platform);
}
