/** A moment as C's `struct tm` has it, but with the year in full. */
export interface CalendarTime {
  readonly date: Date;
  readonly isUtc: boolean;
  readonly year: number;
  /** From 0. */
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  /** From 0, which is Sunday. */
  readonly weekday: number;
  /** From 0. */
  readonly dayOfYear: number;
  /** In minutes east of Greenwich. */
  readonly offset: number;
}

const DAY = 86_400_000;

/** `Date.UTC` would read the years 0 to 99 as 1900 to 1999. */
function midnightUtc(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month, day);
}

/** C's `localtime`, or `gmtime`, of seconds since 1970. */
export function calendarTime(seconds: number, isUtc = false): CalendarTime {
  const date = new Date(Math.floor(seconds) * 1000);
  if (Number.isNaN(date.getTime())) throw new RangeError(`The time ${seconds} is out of range`);
  const year = isUtc ? date.getUTCFullYear() : date.getFullYear();
  const month = isUtc ? date.getUTCMonth() : date.getMonth();
  const day = isUtc ? date.getUTCDate() : date.getDate();
  return {
    date,
    isUtc,
    year,
    month,
    day,
    hour: isUtc ? date.getUTCHours() : date.getHours(),
    minute: isUtc ? date.getUTCMinutes() : date.getMinutes(),
    second: isUtc ? date.getUTCSeconds() : date.getSeconds(),
    weekday: isUtc ? date.getUTCDay() : date.getDay(),
    dayOfYear: (midnightUtc(year, month, day) - midnightUtc(year, 0, 1)) / DAY,
    offset: isUtc ? 0 : 0 - Math.trunc(date.getTimezoneOffset()),
  };
}

/**
 * C's `mktime`, or `timegm`, of second, minute, hour, day, month from 0 and year minus 1900.
 * A field that is out of its range carries over into the next.
 */
export function makeTime(fields: readonly number[], isUtc = false): number {
  const [second = 0, minute = 0, hour = 0, day = 1, month = 0, year = 70] = fields;
  if (isUtc)
    return midnightUtc(year + 1900, month, day) / 1000 + (hour * 60 + minute) * 60 + second;
  const date = new Date(2000, 0, 1, 12);
  date.setFullYear(year + 1900, month, day);
  return date.setHours(hour, minute, second) / 1000;
}

export function isDaylightSaving({ date, isUtc, year }: CalendarTime): boolean {
  const offsets = [0, 6].map((month) => new Date(year, month, 1).getTimezoneOffset());
  return !isUtc && date.getTimezoneOffset() < Math.max(...offsets);
}

/** A week of ISO 8601 belongs to the year of its Thursday. */
export function isoWeekOf(time: CalendarTime): { year: number; week: number } {
  const midnight = midnightUtc(time.year, time.month, time.day + 3 - ((time.weekday + 6) % 7));
  const thursday = calendarTime(midnight / 1000, true);
  return { year: thursday.year, week: Math.floor(thursday.dayOfYear / 7) + 1 };
}

/** Each of these knows the abbreviations of its own part of the world. */
const ZONE_LANGUAGES = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA', 'ja-JP'];
const zoneAbbreviations = new Map<string, string | undefined>();

/** Such as `CET`, or undefined if the zone has none. */
export function zoneAbbreviation({ date, isUtc }: CalendarTime): string | undefined {
  if (isUtc) return 'GMT';
  const zone = date.toTimeString().slice('00:00:00 '.length);
  if (!zoneAbbreviations.has(zone)) {
    const names = ZONE_LANGUAGES.map((language) => {
      const parts = new Intl.DateTimeFormat(language, { timeZoneName: 'short' }).formatToParts(
        date,
      );
      return parts.find(({ type }) => type === 'timeZoneName')?.value ?? '';
    });
    zoneAbbreviations.set(
      zone,
      names.find((name) => /^[A-Z]+$/.test(name)),
    );
  }
  return zoneAbbreviations.get(zone);
}
