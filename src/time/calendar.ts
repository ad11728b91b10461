// A "wall time" is what a clock in some zone shows, counted in milliseconds as if that clock were in UTC.

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The wall time at the start of a day. Months count from 1, and overflow into the year. */
export function startOfDate(year: number, month: number, day: number): number {
  // Date.UTC reads the years 0 to 99 as 1900 to 1999, and the calendar repeats every 146,097 days.
  return Date.UTC(year + 400, month - 1, day) - 146_097 * DAY;
}

function daysInMonth(year: number, month: number): number {
  return (startOfDate(year, month + 1, 1) - startOfDate(year, month, 1)) / DAY;
}

export function isRealDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** Keeps the time of day, and clamps the day to the length of the month it lands in. */
export function addMonths(wallTime: number, months: number): number {
  const date = new Date(wallTime);
  const year = date.getUTCFullYear();
  const month = date.getUTCMonth() + 1;
  const timeOfDay = wallTime - startOfDate(year, month, date.getUTCDate());
  return startOfDate(year, month + months, Math.min(date.getUTCDate(), daysInMonth(year, month + months))) + timeOfDay;
}
