import { isAscii, isUtf8 } from 'node:buffer';
import type iconv from 'iconv-lite';
import { ConfigError, TemplateError } from '../core/errors.js';
import { withoutByteOrderMark } from '../core/source.js';
import { loadPackage } from './packages.js';

// The UTF-32 mark comes first, as it starts like UTF-16's.
const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

const DECLARATION =
  /<meta\s[^<>]{0,200}?charset\s{0,9}=\s{0,9}["']?([\w.:-]+)|<\?xml\s[^<>]{0,200}?encoding\s{0,9}=\s{0,9}["']([\w.:-]+)/i;

/** Pages with these labels were written in, and are read by browsers as, windows-1252. */
const WESTERN_LABELS = /^(iso-?8859-1|latin-?1)$/i;
const REPLACEMENT = '\uFFFD';

/** Node 20's own TextDecoder misreads windows-1252. */
function converter(): typeof iconv {
  return loadPackage('iconv-lite', 'Reading a file that is not UTF-8');
}

function undecodable(file: string, text: string, offset: number, fault: string): TemplateError {
  const shown = text.replaceAll(REPLACEMENT, '?').replaceAll('\0', '');
  return new TemplateError(
    `${fault}. Save the file as UTF-8, or set "encoding" to the one it is in, such as "windows-1252"`,
    { place: { source: { file, text: shown }, offset } },
  );
}

/** Where UTF-8 first goes wrong, passing over any U+FFFD that the file really holds. */
function firstInvalidUtf8(bytes: Buffer, text: string): number {
  let byte = 0;
  let offset = 0;
  for (const piece of text.split(REPLACEMENT)) {
    byte += Buffer.byteLength(piece);
    offset += piece.length;
    if (bytes.toString('hex', byte, byte + 3) !== 'efbfbd') break;
    byte += 3;
    offset += 1;
  }
  return offset;
}

function decodeUtf8(bytes: Buffer, file: string): string {
  const text = bytes.toString('utf8');
  if (!isUtf8(bytes)) {
    throw undecodable(file, text, firstInvalidUtf8(bytes, text), 'The file is not valid UTF-8');
  }
  if (/^(?:[^\0]\0){2}|^(?:\0[^\0]){2}/.test(text)) {
    throw undecodable(file, text, 0, 'The file looks like UTF-16 without a byte-order mark');
  }
  return withoutByteOrderMark(text);
}

function decodeAs(bytes: Buffer, encoding: string, file: string): string {
  if (/^utf-?8$/i.test(encoding)) return decodeUtf8(bytes, file);
  const text = converter().decode(bytes, encoding);
  const fault = `The file is not valid ${encoding}`;
  const isUnicode = /^(utf|ucs)/i.test(encoding);
  if (isUnicode && bytes.length % 2 === 1) throw undecodable(file, text, text.length, fault);
  const offset = text.search(isUnicode ? /\p{Surrogate}/u : /\uFFFD/);
  if (offset !== -1) throw undecodable(file, text, offset, fault);
  return text;
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const [, inMeta, inXml] = DECLARATION.exec(bytes.toString('latin1')) ?? [];
  const label = inMeta ?? inXml;
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  if (!label || /^utf/i.test(label) || !converter().encodingExists(label)) return undefined;
  return WESTERN_LABELS.test(label) ? 'windows-1252' : label;
}

export function checkEncoding(encoding: string): void {
  if (/^utf-?8$/i.test(encoding) || converter().encodingExists(encoding)) return;
  throw new ConfigError('encoding', `Unknown encoding "${encoding}"`);
}

/** A file's text: by its byte-order mark, else as UTF-8, else in `encoding`, else as it declares. */
export function decode(bytes: Buffer, file: string, encoding?: string): string {
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  // Valid UTF-8 is no accident, unless it is all ASCII or has the zeros of UTF-16.
  const isSurelyUtf8 = isUtf8(bytes) && !isAscii(bytes) && !bytes.includes(0);
  const given = isSurelyUtf8 ? undefined : encoding;
  const chosen = marked ?? given ?? (isUtf8(bytes) ? undefined : declaredEncoding(bytes));
  return decodeAs(bytes, chosen ?? 'utf-8', file);
}
