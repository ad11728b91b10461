import { valueAt } from '../../series/column.ts';
import { DATA_TYPES, type Value } from '../../series/data-type.ts';
import type { Decomposition } from '../framework/decomposition.ts';
import { type Accumulator, type AggregateFunction, aggregateFunction } from '../framework/definition.ts';
import { DURATION, FIRST_TIME, FIRST_VALUE, LAST_TIME, LAST_VALUE } from './decompositions.ts';

interface Ends {
  firstTime: number;
  firstValue: Value;
  lastTime: number;
  lastValue: Value;
}

/** It compares times, because pooled series come one after another and not merged. */
function watchingEnds(answer: (ends: Ends) => Value): Accumulator {
  const ends: Ends = { firstTime: Infinity, firstValue: 0, lastTime: -Infinity, lastValue: 0 };
  return {
    add(series, from, to) {
      if (series.times[from] < ends.firstTime) {
        ends.firstTime = series.times[from];
        ends.firstValue = valueAt(series, from);
      }
      if (series.times[to - 1] > ends.lastTime) {
        ends.lastTime = series.times[to - 1];
        ends.lastValue = valueAt(series, to - 1);
      }
    },
    finish() {
      const value = ends.firstTime === Infinity ? null : answer(ends);
      ends.firstTime = Infinity;
      ends.lastTime = -Infinity;
      return value;
    },
  };
}

function ofEnds(
  name: string,
  returns: 'same' | 'INT64',
  help: string,
  decomposition: Decomposition,
  answer: (ends: Ends) => Value
): AggregateFunction {
  return aggregateFunction({
    name,
    help,
    example: `select ${name}(power) from root.plant.meter* group by(1h)`,
    inputs: [{ name: 'x', types: DATA_TYPES }],
    returns,
    keepsUnit: returns === 'same',
    decomposition,
    prepare: () => ({ accumulator: () => watchingEnds(answer) }),
  });
}

export const ENDS = [
  ofEnds('first_value', 'same', 'The earliest value.', FIRST_VALUE, (ends) => ends.firstValue),
  ofEnds('last_value', 'same', 'The latest value.', LAST_VALUE, (ends) => ends.lastValue),
  ofEnds('min_time', 'INT64', 'The time of the earliest point.', FIRST_TIME, (ends) => ends.firstTime),
  ofEnds('max_time', 'INT64', 'The time of the latest point.', LAST_TIME, (ends) => ends.lastTime),
  ofEnds(
    'time_duration',
    'INT64',
    'The milliseconds from the earliest point to the latest.',
    DURATION,
    (ends) => ends.lastTime - ends.firstTime
  ),
];
