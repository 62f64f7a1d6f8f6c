import { SafeHtml } from './safe.js';

/** A helper: a value as JSON that can neither end a `<script>` nor open a comment in one. */
export function jsonForScript(value: unknown): SafeHtml {
  const asEscape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return new SafeHtml((JSON.stringify(value) ?? 'null').replace(/[<>&'\u2028\u2029]/g, asEscape));
}
