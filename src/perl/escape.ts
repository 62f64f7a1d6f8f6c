const HTML_SPECIAL = /[&<>"']/;
const SHORT = 8;

/** Once Nunjucks is loaded, V8 makes every look-up of a method of strings slow, so these are made once. */
const charCodeAt = String.prototype.charCodeAt;
const slice = String.prototype.slice;

function escapeFrom(text: string): string {
  let html = '';
  let start = 0;
  for (let index = 0; index < text.length; index++) {
    const code = charCodeAt.call(text, index);
    if (code > 62) continue;
    let entity: string;
    if (code === 38) entity = '&amp;';
    else if (code === 60) entity = '&lt;';
    else if (code === 62) entity = '&gt;';
    else if (code === 34) entity = '&quot;';
    else if (code === 39) entity = '&#39;';
    else continue;
    html += slice.call(text, start, index) + entity;
    start = index + 1;
  }
  return start === 0 ? text : html + slice.call(text, start);
}

/** Escapes `& < > " '`. Most text has none of them, which a pattern tells sooner if the text is long. */
export function escapeHtml(text: string): string {
  return text.length <= SHORT || HTML_SPECIAL.test(text) ? escapeFrom(text) : text;
}

function percentByte(byte: number): string {
  return `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
}

/** Writes each character that `unsafe`, a global Unicode pattern, matches as `%XX` of its UTF-8. */
export function percentEncode(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (character) =>
    Array.from(new TextEncoder().encode(character), percentByte).join(''),
  );
}
