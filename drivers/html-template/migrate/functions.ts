import { SafeHtml } from '../../../src/core/driver-kit.js';
import { asText, called } from '../../../src/migrate/portable/functions.js';
import { escapeJs, escapeJsInHtml, escapeUrl } from '../runtime/escapes.js';
import { toNativeText } from '../runtime/native-values.js';
import { dotItems, dotStep, dotValue, isHash, nativeStep } from '../runtime/steps.js';

// Migrated templates call these. They are copied to helpers.mjs, comments and all.

/** A value as text, with numbers as Perl prints them and nothing for null. */
export function shown(value: unknown): string | SafeHtml {
  if (typeof value === 'function') return shown(called(value));
  return value instanceof SafeHtml ? value : toNativeText(value);
}

/** ESCAPE=URL. */
export function forUrl(value: unknown): string {
  return value instanceof SafeHtml ? String(value) : escapeUrl(String(asText(value)));
}

/** ESCAPE=JS, as in Perl. It lets `</script>` through. */
export function forJs(value: unknown): string {
  return value instanceof SafeHtml ? String(value) : escapeJs(String(asText(value)));
}

/** ESCAPE=JS, with nothing that can end a script or an attribute. */
export function forScript(value: unknown): string {
  return value instanceof SafeHtml ? String(value) : escapeJsInHtml(String(asText(value)));
}

/** A property or the result of a method, in the given spelling or else in any case. */
export function member(object: unknown, key: unknown, ...args: unknown[]): unknown {
  return nativeStep(object, key, args);
}

/** Follows a dotted path. A step on a plain value is skipped, and `args` go to the last one. */
export function walk(start: unknown, path: string, ...args: unknown[]): unknown {
  const steps = path.split('.');
  const last = steps.pop() as string;
  const object = steps.reduce((value, step) => dotStep(value, step, true), start);
  return dotStep(object, last, true, args);
}

/** The value at a dotted path. A list gives its length. */
export function dot(start: unknown, path: string, ...args: unknown[]): unknown {
  return dotValue(walk(start, path, ...args));
}

/** The list that a key holds. A value that is no list makes a list of one. */
export function dotList(object: unknown, key: string, ...args: unknown[]): readonly unknown[] {
  return dotItems(object, key, true, args);
}

/** A key of a loop's row. An item that is a plain value or a list has none. */
export function rowValue(row: unknown, key: string): unknown {
  return isHash(row) ? nativeStep(row, key) : undefined;
}
