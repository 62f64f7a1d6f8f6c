import type { SafeHtml } from '../../../src/core/driver-kit.js';
import { isTrue } from '../../../src/perl/values.js';
import {
  hasSteps,
  itemsToRepeat,
  joinText,
  lenientStep,
  printInComment,
  printUnescaped,
  printValue,
  reached,
  step,
} from '../runtime/values.js';

// Migrated templates call these. They are copied to helpers.mjs, comments and all.

/** The result of a function, or any other value as it is. */
export function resultOf(value: unknown): unknown {
  return reached(value, '');
}

/** A value as Petal prints it, with `& < "` escaped. */
export function escaped(value: unknown): string {
  return printValue(resultOf(value));
}

/** A value as Petal prints it after `structure`. */
export function unescaped(value: unknown): string {
  return printUnescaped(resultOf(value));
}

/** As `escaped`, for a value inside an HTML comment. */
export function escapedInComment(value: unknown): string {
  return printInComment(resultOf(value));
}

/** Perl's truth: "0" is false, and a list without items is true. */
export function holds(value: unknown): boolean {
  return isTrue(resultOf(value));
}

export function asList(value: unknown): readonly unknown[] {
  return itemsToRepeat(resultOf(value));
}

export function concat(...pieces: unknown[]): string | SafeHtml {
  return joinText(pieces.map(resultOf));
}

/** An item, a property, or the result of a method. */
export function member(object: unknown, key: unknown, ...args: unknown[]): unknown {
  return step(resultOf(object), key, args.length > 0 ? args.map(resultOf) : undefined);
}

/** The value at a dotted path, if there is one. Each function or method on the way is called. */
export function path(start: unknown, keys: string): unknown {
  const next = (object: unknown, key: string): unknown =>
    hasSteps(object) ? step(object, key) : undefined;
  return keys.split('.').reduce(next, resultOf(start));
}

/** As `member`, but that of a missing or plain value is the empty string. */
export function memberOrEmpty(object: unknown, key: unknown, ...args: unknown[]): unknown {
  return lenientStep(resultOf(object), key, args.length > 0 ? args.map(resultOf) : undefined);
}

export function calledWith(callee: unknown, ...args: unknown[]): unknown {
  return reached(callee, 'The variable', args.map(resultOf));
}

/** Whether a dotted path can be followed from a value without an error. */
export function canRead(start: unknown, keys: string): boolean {
  try {
    keys.split('.').reduce((object, key) => step(object, key), resultOf(start));
    return true;
  } catch {
    return false;
  }
}

export function isNotEmpty(text: unknown): boolean {
  return String(text) !== '';
}
