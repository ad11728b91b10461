import { DATA_TYPES } from '../../series/data-type.ts';
import { locateTimes, unionOfTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { optional } from '../framework/attributes.ts';
import { type Input, sequenceFunction } from '../framework/definition.ts';
import { timeStep } from '../framework/common-attributes.ts';
import { differences } from '../numerics/differences.ts';
import { commonest } from '../numerics/order-statistics.ts';

const INPUTS: readonly Input[] = [{ name: 'series', types: DATA_TYPES, repeats: true }];
const GAP = optional(timeStep({ help: 'The time from one row to the next; by default the commonest', sample: '30s' }));

export const consecutivesequences = sequenceFunction({
  name: 'consecutivesequences',
  help: 'The number of rows in each unbroken run, in which no row is late and no series is missing, at its start.',
  example: 'select consecutivesequences(flow, pressure) from root.plant.pump1',
  inputs: INPUTS,
  attributes: { gap: GAP },
  returns: 'INT32',
  prepare({ attributes: { gap } }) {
    return (inputs) => {
      const output = new SeriesBuilder('INT32');
      forEachRun(inputs, gap, (start, rows) => output.add(start, rows));
      return output.build();
    };
  },
});

export const consecutivewindows = sequenceFunction({
  name: 'consecutivewindows',
  help: 'The number of rows in each window of a given length that lies within an unbroken run, at its start.',
  example: "select consecutivewindows(flow, 'length'='1h') from root.plant.pump1",
  inputs: INPUTS,
  attributes: { length: timeStep({ help: 'The length of a window', sample: '1h' }), gap: GAP },
  returns: 'INT32',
  prepare({ attributes: { length, gap } }) {
    return (inputs) => {
      const output = new SeriesBuilder('INT32');
      forEachRun(inputs, gap, (start, rows, step) => {
        for (let offset = 0; offset + length <= (rows - 1) * step; offset += step) {
          output.add(start + offset, Math.floor(length / step) + 1);
        }
      });
      return output.build();
    };
  },
});

/** Visits each run of two or more rows that have no null and are exactly one step apart. */
function forEachRun(
  inputs: readonly Series[],
  gap: number | undefined,
  visit: (start: number, rows: number, step: number) => void
): void {
  const times = unionOfTimes(inputs.map((input) => input.times));
  const step = gap ?? commonest(differences(times), 'smallest');
  const hasNull = new Uint8Array(times.length);
  for (const input of inputs.filter((other) => other.times.length < times.length)) {
    locateTimes(times, input.times).forEach((index, row) => {
      hasNull[row] |= Number(index < 0);
    });
  }
  for (let from = 0, to = 1; from < times.length; from = to++) {
    while (to < times.length && !hasNull[from] && !hasNull[to] && times[to] - times[to - 1] === step) {
      to++;
    }
    if (to - from > 1) {
      visit(times[from], to - from, step);
    }
  }
}
