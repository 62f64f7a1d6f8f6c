import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { failureOf, viewsWith } from '../support/files.js';

const TEXT = 'Größe: 5 €';
const render = (bytes, config) => viewsWith({ 'page.html': bytes }, config).fill('page');

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le'])(
  'reads %s by its byte-order mark',
  (name) => {
    const bytes = iconv.encode(TEXT, name, { addBOM: true });
    expect([render(bytes), render(bytes, { encoding: 'koi8-r' })]).toEqual([TEXT, TEXT]);
  },
);

test.each([
  ['<meta charset="windows-1252">', 'windows-1252', TEXT],
  [
    '<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=ISO-8859-1">',
    'windows-1252',
    TEXT,
  ],
  ['<?xml version="1.0" encoding="iso-8859-15"?>', 'iso-8859-15', TEXT],
  ['<meta charset=Shift_JIS>', 'shift_jis', '日本語'],
])('reads a file that declares %s', (declaration, encoding, text) => {
  expect(render(iconv.encode(declaration + text, encoding))).toBe(declaration + text);
});

test('takes valid UTF-8 over a declaration that has gone stale', () => {
  expect(render(`<meta charset="latin1">${TEXT}`)).toContain(TEXT);
});

test('takes valid UTF-8 over the code page of the config, so that a tree may mix them', () => {
  expect(render(TEXT, { encoding: 'windows-1252' })).toBe(TEXT);
});

test('reads the code page that the config names', () => {
  expect(render(iconv.encode(TEXT, 'cp1252'), { encoding: 'windows-1252' })).toBe(TEXT);
  expect(render(iconv.encode('Привет', 'koi8-r'), { encoding: 'KOI8-R' })).toBe('Привет');
});

test.each([
  ['an undeclared code page', iconv.encode(`ok\r\nok\r\n${TEXT}`, 'cp1252'), {}, 3],
  ['a false claim of UTF-8', iconv.encode(`<meta charset="utf-8">\n${TEXT}`, 'cp1252'), {}, 2],
  ['UTF-16 without its mark', iconv.encode('plain text', 'utf-16le'), {}, 1],
  ['a byte that the encoding lacks', Buffer.from([65, 10, 0x81]), { encoding: 'cp1252' }, 2],
])('for %s names the file, the line and the key', (_, bytes, config, line) => {
  const error = failureOf(() => render(bytes, config));
  expect(error.message).toMatch(new RegExp(`page\\.html:${line}:.*"encoding"`));
  expect(error.message).not.toContain('\uFFFD');
});
