import { percentEncode } from '../../../src/perl/escape.js';

const JS_ESCAPES: Record<string, string> = {
  '\n': '\\n',
  '\r': '\\r',
  '\u2028': '\\n',
  '\u2029': '\\n\\n',
};

/** ESCAPE=URL. */
export function escapeUrl(text: string): string {
  return percentEncode(text, /[^A-Za-z0-9_.-]/gu);
}

/** ESCAPE=JS as Perl has it, which lets `</script>` through. */
export function escapeJs(text: string): string {
  return text.replace(/[\\'"\n\r\u2028\u2029]/g, (found) => JS_ESCAPES[found] ?? `\\${found}`);
}

/** The same string to JavaScript, but with nothing that can end a script or an attribute. */
export function escapeJsInHtml(text: string): string {
  return text.replace(/[\\'"<>&\n\r\u2028\u2029]/g, (found) =>
    /['"<>&]/.test(found)
      ? `\\u00${found.charCodeAt(0).toString(16).toUpperCase()}`
      : escapeJs(found),
  );
}
