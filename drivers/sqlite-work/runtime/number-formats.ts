import { truncate } from '../../../src/perl/arithmetic.js';
import { sprintf } from '../../../src/perl/sprintf.js';
import { isTrue, toNumber, toText } from '../../../src/perl/values.js';
import { type Formatted, rewrite } from './markup.js';

const MONTHS = [
  'January',
  'February',
  'March',
  'April',
  'May',
  'June',
  'July',
  'August',
  'September',
  'October',
  'November',
  'December',
];

export function integer(value: unknown): Formatted {
  return value === undefined ? undefined : toText(truncate(value));
}

export function sixDecimals(value: unknown): Formatted {
  return value === undefined ? undefined : sprintf('%f', value || 0);
}

export function dollars(value: unknown): Formatted {
  if (value === undefined) return undefined;
  return isTrue(value) ? sprintf('%.2f', value) : '';
}

export function percent(value: unknown): Formatted {
  if (value === undefined) return undefined;
  const share = toNumber(value || 0);
  return sprintf(share < 0.2 ? '%.1f%%' : '%d%%', share * 100);
}

export function month(value: unknown): Formatted {
  return rewrite(value, (text) => MONTHS[toNumber(text) - 1] ?? text);
}

export function nth(value: unknown): Formatted {
  return rewrite(value, (text) => {
    const digit = /(?<!1)[123]$/.exec(text)?.[0];
    return text && text + (['st', 'nd', 'rd'][Number(digit) - 1] ?? 'th');
  });
}
