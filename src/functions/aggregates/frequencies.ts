import { valueAt } from '../../series/column.ts';
import { type ComparisonOperator, holds, isComparisonOperator } from '../../series/comparison.ts';
import { DATA_TYPES, type Value } from '../../series/data-type.ts';
import { groupDigits } from '../../limits/limits.ts';
import { flag } from '../framework/attributes.ts';
import { type Accumulator, aggregateFunction, misuse } from '../framework/definition.ts';

const MAX_DISTINCT_VALUES = 2_000_000;

function findingMode(): Accumulator {
  const tallies = new Map<Value, { count: number; firstSeen: number }>();
  return {
    add(series, from, to) {
      for (let i = from; i < to; i++) {
        const value = valueAt(series, i);
        const tally = tallies.get(value);
        if (tally) {
          tally.count++;
          tally.firstSeen = Math.min(tally.firstSeen, series.times[i]);
        } else if (tallies.set(value, { count: 1, firstSeen: series.times[i] }).size > MAX_DISTINCT_VALUES) {
          throw misuse(
            `a group has over ${groupDigits(MAX_DISTINCT_VALUES)} distinct values. Round them first, as in mode(round(x, 1)).`
          );
        }
      }
    },
    finish() {
      let mode: Value | null = null;
      let best = { count: 0, firstSeen: Infinity };
      for (const [value, tally] of tallies) {
        if (tally.count > best.count || (tally.count === best.count && tally.firstSeen < best.firstSeen)) {
          mode = value;
          best = tally;
        }
      }
      tallies.clear();
      return mode;
    },
  };
}

function countingRuns(operator: ComparisonOperator, wanted: number): Accumulator {
  let runs = 0;
  let length = 0;
  const endRun = (): void => {
    runs += Number(length > 0 && holds(length, operator, wanted));
    length = 0;
  };
  return {
    nextSeries: endRun,
    add({ values }, from, to) {
      for (let i = from; i < to; i++) {
        if (values[i] === 1) {
          length++;
        } else if (length > 0) {
          endRun();
        }
      }
    },
    finish() {
      endRun();
      const total = runs;
      runs = 0;
      return total;
    },
  };
}

export const FREQUENCIES = [
  aggregateFunction({
    name: 'mode',
    help: 'The commonest value; of several, the one seen first.',
    example: 'select mode(sky) from root.plant.weather group by(1h)',
    inputs: [{ name: 'x', types: DATA_TYPES }],
    returns: 'same',
    keepsUnit: true,
    prepare: () => ({ accumulator: findingMode }),
  }),
  aggregateFunction({
    name: 'count_if',
    growsWithWindow: true,
    help: 'The number of runs of rows in which a condition is true, of at least some length or as `keep` compares it.',
    example: 'select count_if(temperature > 60, keep >= 3) from root.plant.pump*',
    inputs: [
      { name: 'condition', types: ['BOOLEAN'] },
      { name: 'keep', types: ['INT64'], keep: true },
    ],
    attributes: {
      ignoreNull: flag({ help: 'Whether a run goes on across rows where the condition is null', default: true }),
    },
    returns: 'INT64',
    prepare: ({ literals: [operator, length], attributes }) => ({
      nullIsFalse: !attributes.ignoreNull,
      accumulator: () => countingRuns(isComparisonOperator(operator) ? operator : '>=', Number(length)),
    }),
  }),
];
