import { SafeHtml } from '../../../src/core/driver-kit.js';
import { toText } from '../../../src/perl/values.js';
import { localNumber, type TextStyle } from '../runtime/conversions.js';

// Migrated templates call these. They are copied to helpers.mjs, comments and all.

/** A value as Perl prints it or, if there is none, the name of the field as `${name}`. */
export function asField(value: unknown, name: string, style: TextStyle = {}): string | SafeHtml {
  if (value === undefined || value === null) return `\${${name}}`;
  return value instanceof SafeHtml ? value : toText(localNumber(value, style));
}

export function secondsNow(): number {
  return Math.floor(Date.now() / 1000);
}
