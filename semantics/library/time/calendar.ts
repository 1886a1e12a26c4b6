/** 7.27.1p4: broken-down times in the proleptic Gregorian calendar, in UTC, without leap seconds. */

export const SECONDS_A_DAY = 86400;
const DAYS_IN_400_YEARS = 146097;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

export const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
// biome-ignore format: a plain list
export const MONTHS = [
  "January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November",
  "December",
];

/** The members that fix a moment. */
export type Moment = Record<"tm_sec" | "tm_min" | "tm_hour" | "tm_mday" | "tm_mon" | "tm_year", number>;
export type BrokenDownTime = Moment & Record<"tm_wday" | "tm_yday", number>;

/** Reads a member of a `struct tm`. */
export type Members = (name: keyof BrokenDownTime | "tm_isdst") => number;

export function momentOf(tm: Members): Moment {
  return {
    tm_sec: tm("tm_sec"),
    tm_min: tm("tm_min"),
    tm_hour: tm("tm_hour"),
    tm_mday: tm("tm_mday"),
    tm_mon: tm("tm_mon"),
    tm_year: tm("tm_year"),
  };
}

export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

export function daysInYear(year: number): number {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 366 : 365;
}

function daysBeforeMonth(year: number, month: number): number {
  return DAYS_BEFORE_MONTH[month] + (month > 1 ? daysInYear(year) - 365 : 0);
}

/** From 1 January 1970 to 1 January of `year`. */
function daysBeforeYear(year: number): number {
  const leapYearsThrough = (last: number): number =>
    Math.floor(last / 4) - Math.floor(last / 100) + Math.floor(last / 400);
  return 365 * (year - 1970) + leapYearsThrough(year - 1) - leapYearsThrough(1969);
}

/** 7.27.2.3p2: the members may lie outside their ranges. */
export function secondsSinceEpoch(time: Moment): bigint {
  const year = 1900 + time.tm_year + Math.floor(time.tm_mon / 12);
  const days = daysBeforeYear(year) + daysBeforeMonth(year, modulo(time.tm_mon, 12)) + time.tm_mday - 1;
  return BigInt(days) * BigInt(SECONDS_A_DAY) + BigInt(3600 * time.tm_hour + 60 * time.tm_min + time.tm_sec);
}

export function breakDown(seconds: bigint): BrokenDownTime {
  const ofDay = modulo(Number(seconds % BigInt(SECONDS_A_DAY)), SECONDS_A_DAY);
  const days = Number((seconds - BigInt(ofDay)) / BigInt(SECONDS_A_DAY));
  let year = 1971 + Math.floor((days / DAYS_IN_400_YEARS) * 400);
  while (daysBeforeYear(year) > days) year--;
  const yearDay = days - daysBeforeYear(year);
  const month = DAYS_BEFORE_MONTH.findLastIndex((_, index) => daysBeforeMonth(year, index) <= yearDay);
  return {
    tm_sec: ofDay % 60,
    tm_min: Math.floor(ofDay / 60) % 60,
    tm_hour: Math.floor(ofDay / 3600),
    tm_mday: yearDay - daysBeforeMonth(year, month) + 1,
    tm_mon: month,
    tm_year: year - 1900,
    // The epoch was a Thursday.
    tm_wday: modulo(days + 4, 7),
    tm_yday: yearDay,
  };
}

/** 7.27.3.5p5: an ISO 8601 week belongs to the year that has its Thursday. */
export function isoWeek(year: number, yearDay: number, weekday: number): { year: number; week: number } {
  const thursday = yearDay - modulo(weekday - 1, 7) + 3;
  if (thursday < 0) return { year: year - 1, week: Math.floor((thursday + daysInYear(year - 1)) / 7) + 1 };
  if (thursday >= daysInYear(year)) return { year: year + 1, week: 1 };
  return { year, week: Math.floor(thursday / 7) + 1 };
}
