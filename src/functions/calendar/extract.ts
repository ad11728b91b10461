import { CALENDAR_FIELDS, extractField, type OffsetSpan } from '../../kernels/calendar-fields.ts';
import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { DAY } from '../../time/calendar.ts';
import type { Zone } from '../../time/zone.ts';
import { rowFunction } from '../framework/definition.ts';

export const EXTRACT = rowFunction({
  name: 'extract',
  signature: 'extract(field FROM time)',
  help: "A field of a time's date or clock in the query's zone: year, quarter, month, week (ISO), day, day_of_week (Monday is 1), day_of_year, hour, minute or second.",
  example: 'select extract(hour from time) as hour, avg(power) from root.plant.meter1 group by value(hour)',
  inputs: [
    { name: 'time', types: NUMERIC_TYPES },
    { name: 'field', types: ['TEXT'], literal: true, choices: CALENDAR_FIELDS },
  ],
  returns: 'INT64',
  prepare({ literals: [written], zone }) {
    const field = CALENDAR_FIELDS.find((name) => name === written);
    if (!field) {
      throw new Error(`${written} was not checked against the calendar's fields.`);
    }
    const spanAt = (time: number): OffsetSpan => offsetSpan(time, zone);
    return ([{ values: times }], output, count) =>
      extractField(field, spanAt, { times, validity: output.writableValidity(), out: output.values }, count);
  },
});

/** The UTC day around a time, or the part of it on the time's side of a change of the clocks. */
function offsetSpan(time: number, zone: Zone): OffsetSpan {
  const start = Math.floor(time / DAY) * DAY;
  const end = start + DAY;
  const offset = zone.offsetAt(start);
  const later = zone.offsetAt(end);
  if (later === offset) {
    return { start, end, offset };
  }
  let before = start;
  let change = end;
  while (change - before > 1) {
    const middle = before + Math.floor((change - before) / 2);
    if (zone.offsetAt(middle) === offset) {
      before = middle;
    } else {
      change = middle;
    }
  }
  return time < change ? { start, end: change, offset } : { start: change, end, offset: later };
}
