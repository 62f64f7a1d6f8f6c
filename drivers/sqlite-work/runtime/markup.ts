// Formats work on plain text and on `safe()` HTML, and give back the kind that they were given.
import { SafeHtml, safe } from '../../../src/core/driver-kit.js';
import { printEscaped } from '../../../src/perl/printers.js';
import { isTrue, toText } from '../../../src/perl/values.js';

/** What a format gives. A name that has no value stays undefined through every format. */
export type Formatted = string | SafeHtml | undefined;

// While a format works on HTML, a Unicode noncharacter stands in for each escaped character. So an
// entity counts as one character, is never cut or recased, and the `#` of `&#39;` is no marker.
const ENTITIES = ['&lt;', '&gt;', '&amp;', '&quot;', '&#39;'];
const STAND_INS = '\uFDD0\uFDD1\uFDD2\uFDD3\uFDD4';

function withStandIns(html: string): string {
  return html.replace(/&(?:lt|gt|amp|quot|#39);/g, (entity) =>
    STAND_INS.charAt(ENTITIES.indexOf(entity)),
  );
}

function withEntities(html: string): string {
  return html.replace(/[\uFDD0-\uFDD4]/g, (standIn) => ENTITIES[STAND_INS.indexOf(standIn)] ?? '');
}

/** Where the tag starts that the HTML ends inside of, or -1. */
function cutTagStart(html: string): number {
  let start = -1;
  let quote = '';
  for (const { 0: mark, index } of html.matchAll(/[<>'"]/g)) {
    if (start === -1) start = mark === '<' ? index : -1;
    else if (quote) quote = mark === quote ? '' : quote;
    else if (mark === '>') start = -1;
    else if (mark !== '<') quote = mark;
  }
  return start;
}

/** A tag that was cut short becomes text. Otherwise the next value would land inside it. */
function withoutCutTag(html: string): string {
  const start = cutTagStart(html);
  return start === -1 ? html : html.slice(0, start) + html.slice(start).replaceAll('<', '&lt;');
}

/** The text that a format starts from: nothing for a false value. */
function formatInput(value: unknown): string {
  return isTrue(value) ? toText(value) : '';
}

/** Applies a change of text to a value. `like` makes a piece of that text a value of its kind. */
export function rewrite(
  value: unknown,
  change: (text: string, like: (piece: string) => string | SafeHtml) => string,
): Formatted {
  if (value === undefined) return undefined;
  const text = formatInput(value);
  if (!(value instanceof SafeHtml)) return change(text, String);
  const wasCut = cutTagStart(text) !== -1;
  const like = (piece: string): SafeHtml =>
    safe(withEntities(wasCut ? piece : withoutCutTag(piece)));
  return like(change(withStandIns(text), like));
}

/** Escapes a value on its way into a format that writes HTML, so that only that HTML is markup. */
export function asHtml(value: unknown): SafeHtml | undefined {
  return value === undefined ? undefined : safe(printEscaped(value));
}

/** The option `escape_html`. */
export function escapeLoneAmpersands(value: unknown): unknown {
  if (value === undefined || value instanceof SafeHtml) return value;
  return toText(value).replaceAll(' & ', ' &amp; ');
}

/** A link holds its value twice, so a chain of these formats doubles it again and again. */
const LONGEST_LINK = 1_000_000;

function link(value: unknown, attribute: string): Formatted {
  return rewrite(value, (text) => {
    if (text.length > LONGEST_LINK) {
      throw new RangeError('The link is too long: it would run past limits.outputSize');
    }
    const target = value instanceof SafeHtml ? text.replaceAll("'", '&#39;') : text;
    return `<a ${attribute}='${target}'>${text}</a>`;
  });
}

export function url(value: unknown): Formatted {
  return link(value, 'href');
}

export function email(value: unknown): Formatted {
  return link(value, 'mailto');
}

function paragraphBreak(space: string): string {
  const last = space.lastIndexOf('\n');
  return last > space.indexOf('\n') ? `<br/><br/>${space.slice(last)}` : space;
}

/** Indents and blank lines become breaks, `*x*` italic, and `^x^` and `#x#` bold. */
export function simpleHtml(text: string): string {
  return text
    .replace(/\n\s{3,}/g, '<br/>\n&nbsp;&nbsp;&nbsp;&nbsp;')
    .replace(/\s{2,}/g, paragraphBreak)
    .replace(/\*([^*]+)\*/g, '<i>$1</i>')
    .replace(/\^([^^]+)\^/g, '<b>$1</b>')
    .replace(/#([^#<>\uFDD0\uFDD1]+)#/g, '<b>$1</b>');
}

export function html(value: unknown): Formatted {
  return rewrite(value, simpleHtml);
}
