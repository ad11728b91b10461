import { applyBinary } from '../../kernels/elementwise.ts';
import { gather } from '../../kernels/gather.ts';
import { maskWithin, selectionOf } from '../../kernels/masks.ts';
import { endsOfRanges, listCorners, type Ranges } from '../../kernels/ranges.ts';
import type { Budget } from '../../limits/budget.ts';
import { forEachRunOfRanges, peaksOfRanges, rangesOfSpans } from '../../series/ranges.ts';
import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { type Series, takePoints } from '../../series/series.ts';
import { integer, optional } from '../framework/attributes.ts';
import { misuse, sequenceFunction } from '../framework/definition.ts';
import { sizeWindows, timeWindows, type WindowVisitor } from '../framework/windows.ts';

export const M4 = sequenceFunction({
  name: 'm4',
  help: 'The first, last, lowest and highest point of each window, which draw the same line as all its points.',
  example: "select m4(temperature, 'timeInterval'='3600000') from root.ln.wf01.wt01",
  inputs: [{ name: 'x', types: NUMERIC_TYPES }],
  attributes: {
    timeInterval: optional(
      integer({ help: 'Milliseconds in a window; give this or windowSize', sample: 60000, min: 1 })
    ),
    windowSize: optional(integer({ help: 'Points in a window', sample: 100, min: 1 })),
    slidingStep: optional(integer({ help: 'From one window to the next; by default its length', min: 1 })),
    displayWindowBegin: optional(integer({ help: 'When the first time window starts; by default at the first point' })),
    displayWindowEnd: optional(integer({ help: 'The first time that no time window includes' })),
  },
  returns: 'same',
  keepsUnit: true,
  prepare({ attributes, budget }) {
    const { timeInterval, windowSize, displayWindowBegin: begin, displayWindowEnd: end } = attributes;
    const length = timeInterval ?? windowSize;
    if (length === undefined || (timeInterval !== undefined && windowSize !== undefined)) {
      throw misuse("give either 'timeInterval' (milliseconds) or 'windowSize' (points), such as 'windowSize'='100'.");
    }
    if (timeInterval !== undefined && (begin ?? -Infinity) > (end ?? Infinity)) {
      throw misuse("'displayWindowBegin' must not be later than 'displayWindowEnd'.");
    }
    const step = attributes.slidingStep ?? length;
    const windowsOf = (times: Float64Array): Ranges => {
      if (timeInterval === undefined) {
        return collectRanges((visit) => sizeWindows(times.length, { length, step }, visit));
      }
      return step === length && begin === undefined && end === undefined
        ? rangesOfSpans(times, times[0], length)
        : collectRanges((visit) => timeWindows(times, { length, step, begin, end, distinct: true }, visit));
    };
    return ([series]) => {
      const corners = cornersOf(series, windowsOf(series.times), budget);
      return takePoints(series, step < length ? Int32Array.from(new Set(corners)).sort() : corners);
    };
  },
});

function collectRanges(forEachWindow: (visit: WindowVisitor) => void): Ranges {
  const starts: number[] = [];
  const ends: number[] = [];
  forEachWindow((from, to) => {
    starts.push(from);
    ends.push(to);
  });
  return { from: new Int32Array(starts), to: new Int32Array(ends) };
}

/** As in IoTDB, the last point of a window wins a tie with a peak inside it. */
function cornersOf(series: Series, windows: Ranges, budget: Budget): Int32Array {
  const lowest = new Int32Array(windows.from.length);
  const highest = new Int32Array(windows.from.length);
  forEachRunOfRanges(windows, budget, (ranges, first) => {
    const last = endsOfRanges(ranges, 'last');
    lowest.set(unlessEqual(series, peaksOfRanges(series, ranges, -1), last), first);
    highest.set(unlessEqual(series, peaksOfRanges(series, ranges, 1), last), first);
  });
  return listCorners(windows, lowest, highest);
}

/** `peaks`, with -1 wherever the value equals that at the same entry of `others`. */
function unlessEqual({ values, exact }: Series, peaks: Int32Array, others: Int32Array): Int32Array {
  const equal = applyBinary('testEqual', gather(values, peaks), gather(values, others));
  for (const range of selectionOf(maskWithin(equal, 1, 1))) {
    if (!exact || exact[peaks[range]] === exact[others[range]]) {
      peaks[range] = -1;
    }
  }
  return peaks;
}
