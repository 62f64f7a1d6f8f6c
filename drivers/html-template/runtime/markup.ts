// Apart from native-values.ts, which migrated helpers carry and which so cannot know `safe()`.
import { assertTestable, SafeHtml } from '../../../src/core/driver-kit.js';
import { escapeHtml } from '../../../src/perl/escape.js';
import { MixedText } from '../../shared/mixed-text.js';
import { isFilled, plus, toNativeText } from './native-values.js';

function htmlOf(value: unknown): string {
  return value instanceof SafeHtml ? value.html : escapeHtml(toNativeText(value));
}

/** Native's `+`, after which an embed or a `safe()` value is still HTML. */
export function plusKeepingHtml(left: unknown, right: unknown): unknown {
  const sum = plus(left, right);
  const hasHtml = left instanceof SafeHtml || right instanceof SafeHtml;
  return hasHtml ? new MixedText(String(sum), htmlOf(left) + htmlOf(right)) : sum;
}

/** The truth of a value. That of an unfinished embed is not known yet. */
export function holds(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  if (value instanceof SafeHtml) assertTestable(value, 'A condition');
  return isFilled(value);
}
