import * as z from 'zod/mini';
import { flag, isRecord, optionsObject } from '../../src/core/driver-kit.js';

export interface SqliteWorkOptions {
  /** If it is given, every name without a true entry in it is hidden. */
  readonly show_cols?: Readonly<Record<string, unknown>> | undefined;
  /** Writes ` & ` in a value as ` &amp; `, also under `escape: 'none'`. */
  readonly escape_html?: boolean | undefined;
}

export const optionsSchema = optionsObject({
  show_cols: z.optional(z.custom(isRecord, 'Expected an object of names and flags')),
  escape_html: z._default(flag, false),
});
