import type { Params } from '../core/template.js';
import type { Config, PerlConfig } from '../core/types.js';

export interface MigrateOptions {
  /** A folder of templates, or one template. */
  source: string;
  to: 'nunjucks' | 'handlebars' | 'eta' | 'mustache' | 'native';
  out: string;
  /** The type of the old templates. By default that of the config, or else by their extensions. */
  from?: string | undefined;
  /** The config under which the old templates render today. */
  config?: Config | PerlConfig | undefined;
  /** The same from a file, whose helpers and components the new config then imports. */
  configFile?: string | undefined;
  /** A folder of JSON or YAML samples, or the samples themselves. */
  data?: string | readonly object[] | undefined;
  /** Converts and proves, but writes nothing. */
  dryRun?: boolean | undefined;
  /** Overwrites files that exist in `out`. */
  force?: boolean | undefined;
  /** Prints values without a helper, so that booleans and fractions look as the target has them. */
  plainValues?: boolean | undefined;
  onProgress?: ((file: FileReport, done: number, total: number) => void) | undefined;
}

export type Status = 'verified' | 'differs' | 'manual';

export interface Difference {
  /** The smallest data found that shows it. */
  data: Params;
  old: string;
  /** The new output, or its error. */
  new: string;
  diff: string;
}

export interface Coverage {
  /** The branches that were taken, and all that had to be. */
  taken: number;
  reachable: number;
  unreachable: number;
  /** The sets of data on which old and new were compared. */
  comparisons: number;
}

export interface FileReport {
  /** From `source`. */
  file: string;
  /** From `out`. */
  target: string;
  type: string;
  status: Status;
  notes: string[];
  /** Missing if the file was not compared. */
  coverage?: Coverage;
  difference?: Difference;
}

export interface Cause {
  /** The file that holds it, and its lines there. */
  file: string;
  lines: number[];
  /** What it is, and what to do about it. */
  text: string;
  /** The files that it keeps from being verified. */
  blocks: string[];
}

export interface MigrationReport {
  to: MigrateOptions['to'];
  files: FileReport[];
  /** New files that stand for no old one, such as what the options put around each page. They are not in `summary`. */
  parts: FileReport[];
  summary: Record<Status, number>;
  /** What keeps files from being verified, by the number of files that each holds back. */
  causes: Cause[];
  /** Files in `source` that are not templates of the old type. */
  skipped: string[];
  /** What holds for the migration as a whole. */
  notes: string[];
}
