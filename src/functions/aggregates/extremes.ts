import { applyBinary, scale } from '../../kernels/elementwise.ts';
import { copyMasked, maskWithin } from '../../kernels/masks.ts';
import { coalesceIndexes, type Direction, endsOfRanges } from '../../kernels/ranges.ts';
import { integerAt, valueAt } from '../../series/column.ts';
import { DATA_TYPES, type DataType, NUMERIC_TYPES } from '../../series/data-type.ts';
import { peakOf, peaksOfRanges } from '../../series/ranges.ts';
import { indexAtOrAfter, type Series } from '../../series/series.ts';
import type { Decomposition } from '../framework/decomposition.ts';
import {
  type Accumulator,
  type AggregateFunction,
  aggregateFunction,
  type PartialAggregates,
} from '../framework/definition.ts';
import { BestPoints } from './best-points.ts';
import { FARTHEST, HIGHEST, indivisible, LOWEST } from './decompositions.ts';

type Partials = (type: DataType, groupCount: number) => PartialAggregates;

/** NaN wins only if there is nothing else. */
function peaks(direction: Direction): Partials {
  return (type, groupCount) => {
    const best = new BestPoints(type, groupCount, direction);
    return {
      add(series, ranges, first) {
        const indexes = coalesceIndexes(peaksOfRanges(series, ranges, direction), endsOfRanges(ranges, 'first'));
        best.offer(series, indexes, series.values, first);
      },
      finish: () => best.finish(),
    };
  };
}

const farthestFromZero: Partials = (type, groupCount) => {
  const lowest = peaks(-1)(type, groupCount);
  const highest = peaks(1)(type, groupCount);
  return {
    add(series, ranges, first) {
      lowest.add(series, ranges, first);
      highest.add(series, ranges, first);
    },
    finish() {
      const low = lowest.finish();
      const high = highest.finish();
      if (low.exact || high.exact) {
        const exact = BigInt64Array.from(high.values, (_, group) => {
          const [least, most] = [integerAt(low, group), integerAt(high, group)];
          return most < -least ? least : most;
        });
        return { ...high, exact, values: Float64Array.from(exact, Number) };
      }
      const lowWins = applyBinary('testLess', high.values, scale(low.values, { factor: -1 }));
      copyMasked(maskWithin(lowWins, 1, 1), low.values, high.values);
      return high;
    },
  };
};

/** Finds the best point of y, the earliest on a tie, and looks up x at its time. */
function lookingUpPeak(direction: Direction): Accumulator {
  let lookups: readonly Series[] = [];
  let best: { value: number | bigint; time: number; x: Series } | undefined;
  const isBetter = (value: number | bigint, time: number): boolean => {
    if (!best || Number.isNaN(value)) {
      return !best;
    }
    const [worse, better] = direction === 1 ? [best.value, value] : [value, best.value];
    return Number.isNaN(best.value) || better > worse || (better >= worse && time < best.time);
  };
  return {
    nextSeries(next) {
      lookups = next;
    },
    add(series, from, to) {
      const index = Math.max(from, peakOf(series, from, to, direction));
      const value = series.exact?.[index] ?? series.values[index];
      if (isBetter(value, series.times[index])) {
        best = { value, time: series.times[index], x: lookups[0] };
      }
    },
    finish() {
      if (!best) {
        return null;
      }
      const { x, time } = best;
      const index = indexAtOrAfter(x.times, time);
      best = undefined;
      return x.times[index] === time ? valueAt(x, index) : null;
    },
  };
}

function extremeValue(
  name: string,
  aliases: readonly string[],
  partials: Partials,
  decomposition: Decomposition,
  help: string
): AggregateFunction {
  return aggregateFunction({
    name,
    aliases,
    help,
    example: `select ${name}(temperature) from root.plant.weather group by(1h)`,
    inputs: [{ name: 'x', types: NUMERIC_TYPES }],
    returns: 'same',
    keepsUnit: true,
    decomposition,
    prepare: ({ types }) => ({ partials: (groupCount) => partials(types[0], groupCount) }),
  });
}

function valueAtExtreme(name: 'min_by' | 'max_by', direction: Direction): AggregateFunction {
  return aggregateFunction({
    name,
    help: `The value of x in the row where y is ${direction === 1 ? 'highest' : 'lowest'}, the earliest such row on a tie.`,
    example: `select ${name}(time, temperature), ${name}(flow, temperature) from root.plant.pump1`,
    inputs: [
      { name: 'x', types: DATA_TYPES },
      { name: 'y', types: NUMERIC_TYPES },
    ],
    returns: 'same',
    keepsUnit: true,
    decomposition: indivisible(name),
    prepare: () => ({ accumulator: () => lookingUpPeak(direction) }),
  });
}

export const EXTREMES = [
  extremeValue('min_value', ['min'], peaks(-1), LOWEST, 'The lowest value.'),
  extremeValue('max_value', ['max'], peaks(1), HIGHEST, 'The highest value.'),
  extremeValue(
    'extreme',
    [],
    farthestFromZero,
    FARTHEST,
    'The value farthest from zero, with its sign; the positive one on a tie.'
  ),
  valueAtExtreme('min_by', -1),
  valueAtExtreme('max_by', 1),
];
