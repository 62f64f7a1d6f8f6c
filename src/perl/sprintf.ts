import { truncate } from './arithmetic.js';
import { formatExponential, formatFixed, formatGeneral } from './floats.js';
import { lengthOf, sliceOf } from './strings.js';
import { numberToText, toNumber, toText } from './values.js';

const DIRECTIVE =
  /%(?:([1-9]\d*)\$)?([-+ 0#]*)([1-9]\d*|\*(?:\d+\$)?)?(?:\.(\*(?:\d+\$)?|\d*))?(?:hh?|ll?|[qLVztj])?([csdiuoxXbBeEfFgGDUO%])/g;
const RADIXES: Record<string, number> = { o: 8, O: 8, x: 16, X: 16, b: 2, B: 2 };

/** No real field is this wide, and a wider one could fill the memory before any other check. */
const WIDEST_FIELD = 10_000_000;

interface Field {
  flags: string;
  width: number;
  precision: number | undefined;
  conversion: string;
}

function padField(prefix: string, body: string, field: Field, allowsZeros: boolean): string {
  const missing = Math.max(0, field.width - prefix.length - lengthOf(body));
  if (field.flags.includes('-')) return prefix + body + ' '.repeat(missing);
  if (allowsZeros && field.flags.includes('0')) return prefix + '0'.repeat(missing) + body;
  return ' '.repeat(missing) + prefix + body;
}

function signOf(isNegative: boolean, flags: string): string {
  if (isNegative) return '-';
  if (flags.includes('+')) return '+';
  return flags.includes(' ') ? ' ' : '';
}

function formatInteger(value: unknown, field: Field): string {
  const { flags, precision, conversion } = field;
  const isSigned = 'diD'.includes(conversion);
  const given = BigInt(truncate(value));
  const clamped = given < -(2n ** 63n) ? -(2n ** 63n) : given;
  const bits = clamped >= 2n ** 64n ? -1n : clamped;
  const integer = isSigned ? BigInt.asIntN(64, bits) : BigInt.asUintN(64, bits);
  let digits = (integer < 0n ? -integer : integer).toString(RADIXES[conversion] ?? 10);
  if (conversion === 'X') digits = digits.toUpperCase();
  if (precision === 0 && integer === 0n) digits = '';
  digits = digits.padStart(precision ?? 0, '0');
  let prefix = isSigned ? signOf(integer < 0n, flags) : '';
  if (flags.includes('#')) {
    if (RADIXES[conversion] === 8 && !digits.startsWith('0')) digits = `0${digits}`;
    if ('xXbB'.includes(conversion) && integer !== 0n) prefix = `0${conversion}`;
  }
  return padField(prefix, digits, field, precision === undefined);
}

function formatFloat(value: number, field: Field): string {
  const { flags, precision = 6, conversion } = field;
  const size = Math.abs(value);
  const isAlternate = flags.includes('#');
  let digits: string;
  if ('fF'.includes(conversion)) digits = formatFixed(size, precision);
  else if ('eE'.includes(conversion)) digits = formatExponential(size, precision);
  else digits = formatGeneral(size, precision, isAlternate);
  if (isAlternate && !digits.includes('.')) digits = digits.replace(/e|$/, '.$&');
  if ('EG'.includes(conversion)) digits = digits.toUpperCase();
  return padField(signOf(value < 0 || Object.is(value, -0), flags), digits, field, true);
}

function formatField(value: unknown, field: Field): string {
  const { conversion, precision } = field;
  if (conversion === 's')
    return padField(
      '',
      precision === undefined ? toText(value) : sliceOf(toText(value), 0, precision),
      field,
      true,
    );
  const number = toNumber(value);
  if (conversion === 'c') {
    const isCharacter = number >= 0 && number < 0x110000;
    const character = String.fromCodePoint(isCharacter ? Math.trunc(number) : 0xfffd);
    return padField('', sliceOf(character, 0, precision), field, true);
  }
  if (!Number.isFinite(number)) {
    const sign = number > 0 && /[+ ]/.test(field.flags) ? '+' : '';
    return padField('', sign + numberToText(number), field, true);
  }
  return 'eEfFgG'.includes(conversion) ? formatFloat(number, field) : formatInteger(value, field);
}

/** Perl's `sprintf`. A missing argument is undefined, and an unknown directive stays as it is. */
export function sprintf(format: unknown, ...args: unknown[]): string {
  let next = 0;
  const sizeOf = (written: string): number => {
    if (!written.startsWith('*')) return Number(written);
    const position = written === '*' ? next++ : Number.parseInt(written.slice(1), 10) - 1;
    return Math.trunc(toNumber(args[position])) || 0;
  };
  let padding = 0;
  return toText(format).replace(DIRECTIVE, (whole: string, ...groups: (string | undefined)[]) => {
    const [position, flags = '', writtenWidth = '', writtenPrecision, conversion = ''] = groups;
    if (conversion === '%') return whole === '%%' ? '%' : whole;
    const width = sizeOf(writtenWidth);
    const precision = writtenPrecision === undefined ? -1 : sizeOf(writtenPrecision);
    padding += Math.max(Math.abs(width), conversion === 's' ? 0 : precision);
    if (padding > WIDEST_FIELD) {
      throw new RangeError(`The field "${whole}" is too wide: it would run past limits.outputSize`);
    }
    return formatField(args[position ? Number(position) - 1 : next++], {
      flags: width < 0 ? `${flags}-` : flags,
      width: Math.abs(width),
      precision: precision < 0 ? undefined : precision,
      conversion,
    });
  });
}
