import {
  assertTestable,
  isPromise,
  printLater,
  refusePromise,
  SafeHtml,
} from '../../src/core/driver-kit.js';

export type Escape = (text: string) => string;
export type Print = (value: unknown) => string;

/** What every engine escapes. Each adds characters, and spells the apostrophe its own way. */
const BASIC_ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Once Nunjucks is loaded, V8 makes every look-up of a method of strings slow, so these are made once. */
const charCodeAt = String.prototype.charCodeAt;
const slice = String.prototype.slice;

/** Gives the bytes of an engine's own escape function, without a callback for each character. */
export function escaperWith(more: Record<string, string>): Escape {
  const byCode: string[] = Array.from({ length: 128 }, () => '');
  let characters = '';
  for (const [character, entity] of Object.entries({ ...BASIC_ENTITIES, ...more })) {
    byCode[character.charCodeAt(0)] = entity;
    characters += character === '\\' ? '\\\\' : character;
  }
  const special = new RegExp(`[${characters}]`);
  return (text) => {
    if (!special.test(text)) return text;
    let html = '';
    let start = 0;
    for (let index = 0; index < text.length; index++) {
      const code = charCodeAt.call(text, index);
      const entity = code < 128 ? (byCode[code] as string) : '';
      if (entity === '') continue;
      html += slice.call(text, start, index) + entity;
      start = index + 1;
    }
    return html + slice.call(text, start);
  };
}

/** A value as text, unescaped, as the engines' escape functions see it. */
export function printText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value === undefined || value === null) return '';
  return isPromise(value) ? printLater(value, printText) : String(value);
}

/** A value as the engines append it to a page. Unlike `String`, `+` asks `valueOf` first. */
export function printRaw(value: unknown): string {
  if (typeof value === 'string') return value;
  if (isPromise(value)) return printLater(value, printRaw);
  const isObject = typeof value === 'object' && value !== null;
  // biome-ignore lint/style/useTemplate: a template literal would not ask `valueOf`.
  return isObject ? '' + value : printText(value);
}

/** Escapes all but `safe()` values and, if the engine has one, its own class of safe strings. */
export function printerWith(
  escapeText: Escape,
  EngineSafe: abstract new (text: string) => object = SafeHtml,
  textOf: Print = printText,
): Print {
  const print: Print = (value) => {
    if (typeof value === 'string') return escapeText(value);
    if (typeof value === 'number') return `${value}`;
    if (value instanceof SafeHtml) return value.html;
    if (isPromise(value)) return printLater(value, print);
    return value instanceof EngineSafe ? String(value) : escapeText(textOf(value));
  };
  return print;
}

/** Puts a user's own escape or filter function behind the rule for `safe()` values. */
export function sparingSafe(change: (value: unknown) => unknown): Print {
  const print: Print = (value) => {
    if (value instanceof SafeHtml) return value.html;
    return isPromise(value) ? printLater(value, print) : printRaw(change(value));
  };
  return print;
}

/** A value that is about to be tested: empty HTML is false, as an empty string is. */
export function tested(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  refusePromise(value, 'A condition');
  if (!(value instanceof SafeHtml)) return value;
  assertTestable(value, 'A condition');
  return value.html === '' ? '' : value;
}
