import { extremesOf } from '../../series/ranges.ts';
import { valueAt } from '../../series/column.ts';
import { DATA_TYPES, NUMERIC_TYPES, type Value } from '../../series/data-type.ts';
import { indexAtOrAfter, type Series } from '../../series/series.ts';
import type { Decomposition } from '../framework/decomposition.ts';
import { type Accumulator, type AggregateFunction, aggregateFunction } from '../framework/definition.ts';
import { FARTHEST, HIGHEST, indivisible, LOWEST } from './decompositions.ts';

type Numeric = number | bigint;
type Goal = 'lowest' | 'highest' | 'farthest';

const BEATS: Readonly<Record<Goal, (a: Numeric, b: Numeric) => boolean>> = {
  lowest: (a, b) => a < b,
  highest: (a, b) => a > b,
  farthest: (a, b) => magnitude(a) > magnitude(b) || (!(magnitude(a) < magnitude(b)) && a > b),
};

const DECOMPOSITIONS: Readonly<Record<Goal, Decomposition>> = { lowest: LOWEST, highest: HIGHEST, farthest: FARTHEST };

/** Finds the best point, the earliest on a tie. NaN wins only if there is nothing else. */
function seeking(
  goal: Goal,
  answer: (value: Numeric, time: number, lookups: readonly Series[]) => Value | null
): Accumulator {
  const beats = BEATS[goal];
  let best: Numeric | undefined;
  let bestTime = 0;
  let lookups: readonly Series[] = [];
  let bestLookups = lookups;
  const consider = ({ values, exact, times }: Series, index: number): void => {
    const value = exact && !Number.isSafeInteger(values[index]) ? exact[index] : values[index];
    const isNumber = !Number.isNaN(value);
    if (
      best === undefined ||
      (isNumber && (Number.isNaN(best) || beats(value, best) || (!beats(best, value) && times[index] < bestTime)))
    ) {
      best = value;
      bestTime = times[index];
      bestLookups = lookups;
    }
  };
  return {
    nextSeries: (next) => void (lookups = next),
    add(series, from, to) {
      if (series.exact) {
        for (let i = from; i < to; i++) {
          consider(series, i);
        }
        return;
      }
      const { lowest, highest } = extremesOf(series, from, to);
      consider(series, Math.max(from, lowest));
      consider(series, Math.max(from, highest));
    },
    finish() {
      const value = best === undefined ? null : answer(best, bestTime, bestLookups);
      best = undefined;
      return value;
    },
  };
}

function magnitude(value: Numeric): Numeric {
  return value < 0 ? -value : value;
}

function extremeValue(name: string, aliases: readonly string[], goal: Goal, help: string): AggregateFunction {
  return aggregateFunction({
    name,
    aliases,
    help,
    example: `select ${name}(temperature) from root.plant.weather group by(1h)`,
    inputs: [{ name: 'x', types: NUMERIC_TYPES }],
    returns: 'same',
    keepsUnit: true,
    decomposition: DECOMPOSITIONS[goal],
    prepare: () => ({ accumulator: () => seeking(goal, (value) => value) }),
  });
}

function valueAtExtreme(name: 'min_by' | 'max_by', goal: Goal): AggregateFunction {
  const lookUp = (_: Numeric, time: number, [x]: readonly Series[]): Value | null => {
    const index = indexAtOrAfter(x.times, time);
    return x.times[index] === time ? valueAt(x, index) : null;
  };
  return aggregateFunction({
    name,
    help: `The value of x in the row where y is ${goal}, the earliest such row on a tie.`,
    example: `select ${name}(time, temperature), ${name}(flow, temperature) from root.plant.pump1`,
    inputs: [
      { name: 'x', types: DATA_TYPES },
      { name: 'y', types: NUMERIC_TYPES },
    ],
    returns: 'same',
    keepsUnit: true,
    decomposition: indivisible(name),
    prepare: () => ({ accumulator: () => seeking(goal, lookUp) }),
  });
}

export const EXTREMES = [
  extremeValue('min_value', ['min'], 'lowest', 'The lowest value.'),
  extremeValue('max_value', ['max'], 'highest', 'The highest value.'),
  extremeValue('extreme', [], 'farthest', 'The value farthest from zero, with its sign; the positive one on a tie.'),
  valueAtExtreme('min_by', 'lowest'),
  valueAtExtreme('max_by', 'highest'),
];
