import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { type Series, takePoints } from '../../series/series.ts';
import { integer, optional } from '../framework/attributes.ts';
import { misuse, sequenceFunction } from '../framework/definition.ts';
import { paced, sizeWindows, timeWindows, type WindowVisitor } from '../framework/windows.ts';
import { exactExtremes } from './sort-keys.ts';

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
    return ([series]) => {
      const indexes: number[] = [];
      const visit = paced(budget, cornerCollector(series, indexes));
      if (timeInterval === undefined) {
        sizeWindows(series.times.length, { length, step }, visit);
      } else {
        timeWindows(series.times, { length, step, begin, end, distinct: true }, visit);
      }
      return takePoints(series, step < length ? Int32Array.from(new Set(indexes)).sort() : indexes);
    };
  },
});

/** Adds each window's corners to `indexes`, in order and once each. */
function cornerCollector(series: Series, indexes: number[]): WindowVisitor {
  const { values, exact } = series;
  return (from, to) => {
    const last = to - 1;
    const { lowest, highest } = exactExtremes(series, from, to);
    // The last point wins a tie with one inside the window.
    const differs = (i: number): boolean => (exact ? exact[i] !== exact[last] : values[i] !== values[last]);
    const early = Math.min(lowest, highest);
    const late = Math.max(lowest, highest);
    indexes.push(from);
    if (early > from && early < last && differs(early)) {
      indexes.push(early);
    }
    if (late > early && late < last && differs(late)) {
      indexes.push(late);
    }
    if (last > from) {
      indexes.push(last);
    }
  };
}
