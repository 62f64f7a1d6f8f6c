import type { Params } from '../../../../src/core/driver-kit.js';
import { isA } from '../../../../src/core/driver-kit.js';
import { makeTime } from '../../../../src/perl/calendar.js';
import { strftime } from '../../../../src/perl/strftime.js';
import { isTrue } from '../../../../src/perl/values.js';
import { Exception } from '../values/exception.js';
import { isHash, takeNamed, textOf } from '../values/values.js';

/** From `Y-m-d H:M:S` or `H:M:S d-m-Y`, with any separators. */
function parseTime(text: string): number {
  const parts = text.split(/\D/);
  while (parts.at(-1) === '') parts.pop();
  if (parts.length < 6) {
    throw new Exception('date', `bad time/date string:  expects 'h:m:s d:m:y'  got: '${text}'`);
  }
  const order = parts[0]?.length === 4 ? [5, 4, 3, 2, 1, 0] : [2, 1, 0, 3, 4, 5];
  const origins = [0, 0, 0, 0, 1, 1900];
  return makeTime(order.map((place, field) => Number(parts[place]) - (origins[field] ?? 0)));
}

export class DatePlugin {
  readonly #defaults: Params;

  constructor(defaults?: unknown) {
    this.#defaults = isHash(defaults) ? defaults : {};
  }

  now(): number {
    return Math.floor(Date.now() / 1000);
  }

  /** Takes the time, the format, the locale and whether it is GMT, in this order or by name. */
  format(...args: unknown[]): string {
    const named = takeNamed(args);
    const setting = (name: string): unknown => [named[name], this.#defaults[name]].find(isTrue);
    const time = isTrue(args[0]) ? args[0] : (setting('time') ?? this.now());
    const [
      ,
      format = setting('format') ?? '%H:%M:%S %d-%b-%Y',
      locale = setting('locale'),
      gmt = setting('gmt'),
    ] = args;
    const text = textOf(isA(time, Date) ? Math.floor(time.getTime() / 1000) : time);
    const isEpoch = /^-?\d+$/.test(text);
    const options = { utc: isEpoch && isTrue(gmt), locale: textOf(locale) };
    // Perl does not tell strftime whether it is summer time, and then `%z` is empty.
    const fixed: Record<string, string> = { '%z': '', ...(options.utc && { '%Z': 'UTC' }) };
    const pattern = textOf(format).replace(/%./g, (field) => fixed[field] ?? field);
    return strftime(pattern, isEpoch ? Number(text) : parseTime(text), options);
  }
}
