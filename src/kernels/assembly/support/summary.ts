// A summary is eleven doubles that describe a run of points. src/kernels/summaries.ts describes them.
import { doubleAt, setDouble } from './elements';

export const COUNT = 0;
const SUM = 1;
export const FIRST_TIME = 2;
const FIRST = 3;
export const LAST_TIME = 4;
const LAST = 5;
const MIN_TIME = 6;
const MIN = 7;
const MAX_TIME = 8;
const MAX = 9;
const NAN_TIME = 10;
const FIELDS = 11;
export const SUMMARY_BYTES: usize = 88;

/** Summarises the points from index `from` up to, and without, `to`. There must be at least one. */
export function summarizeRun(times: usize, values: usize, from: i32, to: i32, summary: usize): void {
  let lowest = from;
  while (lowest + 1 < to && isNaN(doubleAt(values, lowest))) {
    lowest++;
  }
  let highest = lowest;
  let low = doubleAt(values, lowest);
  let high = low;
  let sum: f64 = 0;
  for (let i = from; i < to; i++) {
    const value = doubleAt(values, i);
    sum += value;
    if (value < low) {
      low = value;
      lowest = i;
    }
    if (value > high) {
      high = value;
      highest = i;
    }
  }
  let firstNaN = isNaN(sum) ? from : to;
  while (firstNaN < to && !isNaN(doubleAt(values, firstNaN))) {
    firstNaN++;
  }
  setDouble(summary, COUNT, (to - from) as f64);
  setDouble(summary, SUM, sum);
  setPoint(summary, FIRST_TIME, FIRST, times, values, from);
  setPoint(summary, LAST_TIME, LAST, times, values, to - 1);
  setPoint(summary, MIN_TIME, MIN, times, values, isNaN(low) ? from : lowest);
  setPoint(summary, MAX_TIME, MAX, times, values, isNaN(low) ? from : highest);
  setDouble(summary, NAN_TIME, firstNaN < to ? doubleAt(times, firstNaN) : Infinity);
}

/** Adds to a summary, which may be empty, that of later points. */
export function extendSummary(summary: usize, later: usize): void {
  if (doubleAt(summary, COUNT) === 0) {
    for (let field = 0; field < FIELDS; field++) {
      copyField(summary, later, field);
    }
    return;
  }
  setDouble(summary, COUNT, doubleAt(summary, COUNT) + doubleAt(later, COUNT));
  setDouble(summary, SUM, doubleAt(summary, SUM) + doubleAt(later, SUM));
  copyField(summary, later, LAST_TIME);
  copyField(summary, later, LAST);
  const hasFirstNumber = isNaN(doubleAt(summary, MIN)) && !isNaN(doubleAt(later, MIN));
  if (hasFirstNumber || doubleAt(later, MIN) < doubleAt(summary, MIN)) {
    copyField(summary, later, MIN_TIME);
    copyField(summary, later, MIN);
  }
  if (hasFirstNumber || doubleAt(later, MAX) > doubleAt(summary, MAX)) {
    copyField(summary, later, MAX_TIME);
    copyField(summary, later, MAX);
  }
  if (doubleAt(later, NAN_TIME) < doubleAt(summary, NAN_TIME)) {
    copyField(summary, later, NAN_TIME);
  }
}

function setPoint(summary: usize, timeField: i32, valueField: i32, times: usize, values: usize, index: i32): void {
  setDouble(summary, timeField, doubleAt(times, index));
  setDouble(summary, valueField, doubleAt(values, index));
}

function copyField(to: usize, from: usize, field: i32): void {
  setDouble(to, field, doubleAt(from, field));
}
