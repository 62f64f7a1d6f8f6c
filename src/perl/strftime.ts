import { type CalendarTime, calendarTime, isoWeekOf, zoneAbbreviation } from './calendar.js';
import { type Locale, localeNamed } from './locales.js';

export interface StrftimeOptions {
  /** Local time is the default. */
  readonly utc?: boolean | undefined;
  /** Such as `fr_FR.ISO8859-1`. One that is unavailable, or none, means the C locale. */
  readonly locale?: string | undefined;
}

const TIME_DIRECTIVE = /%([-_0^#]*)([1-9]\d*)?([EO]?)([a-zA-Z%])/g;

/** No real date is this wide, and a wider one could fill the memory before any other check. */
const WIDEST_DATE = 10_000_000;

/** A number, with the width and the padding that it has unless the directive says otherwise. */
type TimeNumber = readonly [value: number, width: number, padding: string];

function timeNumber(conversion: string, time: CalendarTime): TimeNumber | undefined {
  const { year, hour, weekday, dayOfYear } = time;
  switch (conversion) {
    case 'C':
      return [Math.floor(year / 100), 2, '0'];
    case 'd':
    case 'e':
      return [time.day, 2, conversion === 'd' ? '0' : ' '];
    case 'g':
      return [((isoWeekOf(time).year % 100) + 100) % 100, 2, '0'];
    case 'G':
      return [isoWeekOf(time).year, 1, '0'];
    case 'H':
    case 'k':
      return [hour, 2, conversion === 'H' ? '0' : ' '];
    case 'I':
    case 'l':
      return [hour % 12 || 12, 2, conversion === 'I' ? '0' : ' '];
    case 'j':
      return [dayOfYear + 1, 3, '0'];
    case 'm':
      return [time.month + 1, 2, '0'];
    case 'M':
      return [time.minute, 2, '0'];
    case 's':
      return [time.date.getTime() / 1000, 1, ' '];
    case 'S':
      return [time.second, 2, '0'];
    case 'u':
      return [weekday || 7, 1, '0'];
    case 'U':
      return [Math.floor((dayOfYear + 7 - weekday) / 7), 2, '0'];
    case 'V':
      return [isoWeekOf(time).week, 2, '0'];
    case 'w':
      return [weekday, 1, '0'];
    case 'W':
      return [Math.floor((dayOfYear + 7 - ((weekday + 6) % 7)) / 7), 2, '0'];
    case 'y':
      return [((year % 100) + 100) % 100, 2, '0'];
    case 'Y':
      return [year, 1, '0'];
    default:
      return undefined;
  }
}

function zoneOffset({ offset }: CalendarTime): string {
  const digits = Math.floor(Math.abs(offset) / 60) * 100 + (Math.abs(offset) % 60);
  return (offset < 0 ? '-' : '+') + String(digits).padStart(4, '0');
}

function timeText(conversion: string, time: CalendarTime, locale: Locale): string | undefined {
  if (conversion === 'z') return zoneOffset(time);
  if (conversion === 'Z') return zoneAbbreviation(time) ?? zoneOffset(time).replace(/00$/, '');
  const period = locale.dayPeriods[time.hour < 12 ? 0 : 1];
  const texts: Record<string, string | undefined> = {
    a: locale.shortDays[time.weekday],
    A: locale.days[time.weekday],
    b: locale.shortMonths[time.month],
    h: locale.shortMonths[time.month],
    B: locale.months[time.month],
    OB: locale.standaloneMonths[time.month],
    p: period,
    P: period?.toLowerCase(),
    n: '\n',
    t: '\t',
    '%': '%',
  };
  const patterns: Record<string, string | undefined> = {
    c: locale.dateTimePattern,
    x: locale.datePattern,
    X: locale.timePattern,
    D: '%m/%d/%y',
    F: '%Y-%m-%d',
    r: '%I:%M:%S %p',
    R: '%H:%M',
    T: '%H:%M:%S',
  };
  const pattern = patterns[conversion];
  return pattern === undefined ? texts[conversion] : formatTime(pattern, time, locale);
}

function padTimeNumber(number: TimeNumber, style: string | undefined, width: number): string {
  const [value, usualWidth, usualPadding] = number;
  if (style === '-') return String(value).padStart(width);
  const size = Math.max(width, usualWidth);
  if (style === '_' || (!style && usualPadding === ' ')) return String(value).padStart(size);
  const sign = value < 0 ? '-' : '';
  return sign + String(Math.abs(value)).padStart(size - sign.length, '0');
}

function inCaseOfFlags(text: string, conversion: string, flags: string): string {
  if (conversion === 'P') return text;
  if (flags.includes('#') && 'pZ'.includes(conversion)) return text.toLowerCase();
  const isUpper = flags.includes('^') || (flags.includes('#') && 'aAbBh'.includes(conversion));
  return isUpper ? text.toUpperCase() : text;
}

function formatTime(format: string, time: CalendarTime, locale: Locale): string {
  let padding = 0;
  return format.replace(TIME_DIRECTIVE, (whole: string, ...groups: (string | undefined)[]) => {
    const [flags = '', writtenWidth = '', modifier, conversion = ''] = groups;
    const width = Number(writtenWidth);
    padding += width;
    if (padding > WIDEST_DATE) {
      throw new RangeError(`The field "${whole}" is too wide: it would run past limits.outputSize`);
    }
    const style = flags.replace(/[#^]/g, '').at(-1);
    const number = timeNumber(conversion, time);
    if (number) return padTimeNumber(number, style, width);
    const text = timeText(modifier === 'O' && conversion === 'B' ? 'OB' : conversion, time, locale);
    if (text === undefined) return whole;
    return inCaseOfFlags(text, conversion, flags).padStart(width, style === '0' ? '0' : ' ');
  });
}

/**
 * C's `strftime` of seconds since 1970, with glibc's flags (`- _ 0 ^ #`), widths and modifiers.
 * An unknown directive stays as it is.
 */
export function strftime(format: string, seconds: number, options: StrftimeOptions = {}): string {
  return formatTime(format, calendarTime(seconds, options.utc), localeNamed(options.locale));
}
