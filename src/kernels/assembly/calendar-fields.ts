// Reads the fields of the Gregorian calendar from times. The calendar extends backwards without a break, through a year 0.
import { byteAt, doubleAt, setByte, setDouble } from './support/elements';

// These follow the order of CALENDAR_FIELDS in ../calendar-fields.ts.
const YEAR = 0;
const QUARTER = 1;
const MONTH = 2;
const WEEK = 3;
const DAY_OF_WEEK = 5;
const DAY_OF_YEAR = 6;
const HOUR = 7;
const MINUTE = 8;
const SECOND = 9;

const MILLISECONDS_PER_DAY: f64 = 86400000;
const DAYS_PER_YEAR: f64 = 365.2425;
/** No date lies further from 1970 than this many milliseconds. */
const MAX_TIME: f64 = 8.6e15;

/**
 * Writes a field of each time from row `from` on, and clears the mask where a time is no date. The zone is `offset` ahead
 * of UTC from `start` until `end`. Returns the first row whose time is outside those bounds, or `count`.
 */
export function extractField(
  count: i32,
  times: usize,
  mask: usize,
  out: usize,
  from: i32,
  field: i32,
  start: f64,
  end: f64,
  offset: f64
): i32 {
  let lastDay: f64 = NaN;
  let ofLastDay = 0;
  for (let i = from; i < count; i++) {
    const time = floor(doubleAt(times, i));
    if (byteAt(mask, i) === 0 || !(abs(time) < MAX_TIME)) {
      setByte(mask, i, 0);
      continue;
    }
    if (!(time >= start && time < end)) {
      return i;
    }
    const day = floor((time + offset) / MILLISECONDS_PER_DAY);
    if (field >= HOUR) {
      setDouble(out, i, f64(fieldOfClock(field, i32(time + offset - day * MILLISECONDS_PER_DAY))));
      continue;
    }
    if (day !== lastDay) {
      lastDay = day;
      ofLastDay = fieldOfDate(field, i32(day));
    }
    setDouble(out, i, f64(ofLastDay));
  }
  return count;
}

function fieldOfClock(field: i32, sinceMidnight: i32): i32 {
  const seconds = sinceMidnight / 1000;
  if (field === SECOND) {
    return seconds % 60;
  }
  return field === MINUTE ? (seconds / 60) % 60 : seconds / 3600;
}

/** `day` counts from 1 January 1970, which was a Thursday. */
function fieldOfDate(field: i32, day: i32): i32 {
  const weekday = (((day % 7) + 10) % 7) + 1;
  if (field === DAY_OF_WEEK) {
    return weekday;
  }
  if (field === WEEK) {
    // An ISO week belongs to the year that has its Thursday.
    const thursday = day - weekday + 4;
    return (thursday - firstDayOf(yearOf(thursday))) / 7 + 1;
  }
  const year = yearOf(day);
  if (field === YEAR) {
    return year;
  }
  const daysBefore = day - firstDayOf(year);
  if (field === DAY_OF_YEAR) {
    return daysBefore + 1;
  }
  const leapDays = firstDayOf(year + 1) - firstDayOf(year) - 365;
  let month = 12;
  while (daysBeforeMonth(month, leapDays) > daysBefore) {
    month--;
  }
  if (field === QUARTER) {
    return (month + 2) / 3;
  }
  return field === MONTH ? month : daysBefore - daysBeforeMonth(month, leapDays) + 1;
}

function yearOf(day: i32): i32 {
  const estimate = 1970 + i32(floor(f64(day) / DAYS_PER_YEAR));
  if (firstDayOf(estimate) > day) {
    return estimate - 1;
  }
  return firstDayOf(estimate + 1) <= day ? estimate + 1 : estimate;
}

function firstDayOf(year: i32): i32 {
  return (year - 1970) * 365 + leapYearsUntil(year - 1) - leapYearsUntil(1969);
}

function leapYearsUntil(year: i32): i32 {
  const years = f64(year);
  return i32(floor(years / 4) - floor(years / 100) + floor(years / 400));
}

function daysBeforeMonth(month: i32, leapDays: i32): i32 {
  // This spreads 367 days over the months as the calendar does, with 30 for February.
  const evenly = (367 * month - 362) / 12;
  return month > 2 ? evenly - 2 + leapDays : evenly;
}
