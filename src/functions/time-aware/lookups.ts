// Functions that bring a series to other times. They read past the ends of the range, and whatever WHERE says.
import { applyBinary, scale } from '../../kernels/elementwise.ts';
import { gather } from '../../kernels/gather.ts';
import { maskWithin, selectionOf } from '../../kernels/masks.ts';
import { interpolateRows, latestIndexes } from '../../kernels/time-weights.ts';
import { takeValues } from '../../series/column.ts';
import { DATA_TYPES } from '../../series/data-type.ts';
import { emptySeries, indexAtOrAfter, type Series, takePoints } from '../../series/series.ts';
import { GAP } from '../framework/common-attributes.ts';
import { lookupFunction, misuse } from '../framework/definition.ts';
import { ONE_NUMERIC, ONE_OF_ANY_TYPE } from '../framework/inputs.ts';

/** Ten thousand years, which keeps every moved time a whole number that a date can show. */
const MAX_SHIFT = 3.2e14;

export const hold = lookupFunction({
  name: 'hold',
  help: "In each row, the value of the series' latest point at or before it, even from before the time range.",
  example: 'select avg(meter1.power) from root.plant where hold(pump1.running)',
  inputs: ONE_OF_ANY_TYPE,
  attributes: { gap: GAP },
  returns: 'same',
  keepsUnit: true,
  prepare: ({ attributes: { gap = Infinity } }) => ({
    kind: 'sample',
    reach: { before: gap, after: 0 },
    sample: (points, rows) => heldAt(points, rows, gap),
  }),
});

export const interpolate = lookupFunction({
  name: 'interpolate',
  help: "In each row, the value on the straight line between the series' points on either side.",
  example: 'select pump1.temperature - interpolate(weather.temperature) from root.plant',
  inputs: ONE_NUMERIC,
  attributes: { gap: GAP },
  returns: 'DOUBLE',
  keepsUnit: true,
  prepare: ({ attributes: { gap = Infinity } }) => ({
    kind: 'sample',
    reach: { before: gap, after: gap },
    sample: (points, rows) => interpolatedAt(points, rows, gap),
  }),
});

export const shift = lookupFunction({
  name: 'shift',
  help: "The series' points, moved later by a duration such as 1w, or earlier by a negative one.",
  example: 'select avg(power), avg(shift(power, 1w)) from root.plant.meter1 group by([now() - 1d, now()), 1h)',
  inputs: [
    { name: 'series', types: DATA_TYPES },
    { name: 'duration', types: ['INT64'], literal: true },
  ],
  returns: 'same',
  keepsUnit: true,
  prepare({ literals }) {
    const offset = Number(literals[0]);
    if (Math.abs(offset) > MAX_SHIFT) {
      throw misuse('the duration is over 10,000 years. Use a shorter one.');
    }
    return { kind: 'shift', offset, move: (points) => ({ ...points, times: scale(points.times, { offset }) }) };
  },
});

/** The latest value at each row. A row has none before the first point, or where the point is older than `gap`. */
export function heldAt(points: Series, rows: Float64Array, gap: number): Series {
  const times = rowsWithin(rows, points.times.at(0) ?? Infinity, Infinity);
  if (times.length === 0) {
    return emptySeries(points.type);
  }
  const latest = latestIndexes(points.times, times);
  const held = { ...takeValues(points, latest), times };
  if (gap === Infinity) {
    return held;
  }
  const ages = applyBinary('subtractValues', times, gather(points.times, latest));
  return validPoints(held, maskWithin(ages, 0, gap));
}

function interpolatedAt(points: Series, rows: Float64Array, gap: number): Series {
  const times = rowsWithin(rows, points.times.at(0) ?? Infinity, points.times.at(-1) ?? Infinity);
  if (times.length === 0) {
    return emptySeries('DOUBLE');
  }
  const { values, validity } = interpolateRows(points, times, gap);
  return validPoints({ type: 'DOUBLE', times, values }, validity);
}

/** The same array if it is whole, so that a result shares its times with the rows and needs no join. */
function rowsWithin(rows: Float64Array, first: number, last: number): Float64Array {
  const from = indexAtOrAfter(rows, first);
  const to = indexAtOrAfter(rows, last + 1, from);
  return to - from === rows.length ? rows : rows.subarray(from, to);
}

function validPoints(points: Series, validity: Uint8Array): Series {
  const selection = selectionOf(validity);
  return selection.length === validity.length ? points : takePoints(points, selection);
}
