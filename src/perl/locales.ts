/** What C's `setlocale` would load. The patterns are in the language of `strftime`. */
export interface Locale {
  readonly days: readonly string[];
  readonly shortDays: readonly string[];
  /** As they are written in a date. */
  readonly months: readonly string[];
  /** As they are written on their own, which differs in Russian, for one. */
  readonly standaloneMonths: readonly string[];
  readonly shortMonths: readonly string[];
  readonly dayPeriods: readonly string[];
  readonly datePattern: string;
  readonly timePattern: string;
  readonly dateTimePattern: string;
  readonly decimalMark: string;
}

const ENGLISH_DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const ENGLISH_MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );

const C_LOCALE: Locale = {
  days: ENGLISH_DAYS,
  shortDays: ENGLISH_DAYS.map((name) => name.slice(0, 3)),
  months: ENGLISH_MONTHS,
  standaloneMonths: ENGLISH_MONTHS,
  shortMonths: ENGLISH_MONTHS.map((name) => name.slice(0, 3)),
  dayPeriods: ['AM', 'PM'],
  datePattern: '%m/%d/%y',
  timePattern: '%H:%M:%S',
  dateTimePattern: '%a %b %e %H:%M:%S %Y',
  decimalMark: '.',
};

const MOST_CACHED_LOCALES = 100;
const cachedLocales = new Map<string, Locale>();

function dateFormat(tag: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const fixed = { timeZone: 'UTC', calendar: 'gregory', numberingSystem: 'latn' };
  return new Intl.DateTimeFormat(tag, { ...options, ...fixed });
}

function datePart(format: Intl.DateTimeFormat, time: number, wanted: string): string {
  return format.formatToParts(time).find(({ type }) => type === wanted)?.value ?? '';
}

function loadLocale(tag: string): Locale {
  // The 2nd of January 2000 was a Sunday.
  const week = ENGLISH_DAYS.map((_, day) => Date.UTC(2000, 0, 2 + day));
  const year = ENGLISH_MONTHS.map((_, month) => Date.UTC(2000, month, 1));
  const standaloneMonths = year.map(dateFormat(tag, { month: 'long' }).format);
  const inDate = dateFormat(tag, { day: 'numeric', month: 'long' });
  const clock = dateFormat(tag, { hour: 'numeric' });
  const hasTwelveHours = clock.resolvedOptions().hour12 === true;
  const conversions: Record<string, string> = { day: '%d', month: '%m', year: '%Y' };
  return {
    days: week.map(dateFormat(tag, { weekday: 'long' }).format),
    shortDays: week.map(dateFormat(tag, { weekday: 'short' }).format),
    months: year.map((time, month) => {
      const name = datePart(inDate, time, 'month');
      return /^\d*$/.test(name) ? (standaloneMonths[month] ?? name) : name;
    }),
    standaloneMonths,
    shortMonths: year.map(dateFormat(tag, { month: 'short' }).format),
    dayPeriods: [1, 13].map((hour) => datePart(clock, hour * 3_600_000, 'dayPeriod')),
    datePattern: dateFormat(tag, { day: '2-digit', month: '2-digit', year: 'numeric' })
      .formatToParts(0)
      .map(({ type, value }) => conversions[type] ?? value)
      .join(''),
    timePattern: hasTwelveHours ? '%r' : '%T',
    dateTimePattern: '%a %d %b %Y %X %Z',
    decimalMark:
      new Intl.NumberFormat(tag, { numberingSystem: 'latn' })
        .formatToParts(0.5)
        .find(({ type }) => type === 'decimal')?.value ?? '.',
  };
}

/** The locale of a name such as `fr_FR.ISO8859-1`. It is C's if there is no such locale. */
export function localeNamed(name: string | undefined): Locale {
  const tag = /^[a-z]{2,3}(?:[-_][a-z]{2})?(?=$|[.@])/i.exec(name ?? '')?.[0].replace('_', '-');
  if (tag === undefined) return C_LOCALE;
  let locale = cachedLocales.get(tag);
  if (!locale) {
    locale = Intl.DateTimeFormat.supportedLocalesOf(tag).length > 0 ? loadLocale(tag) : C_LOCALE;
    if (cachedLocales.size >= MOST_CACHED_LOCALES) cachedLocales.clear();
    cachedLocales.set(tag, locale);
  }
  return locale;
}
