import { integerAt } from '../../series/column.ts';
import { isInteger, type Value } from '../../series/data-type.ts';
import type { Series } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { type Attributes, type AttributeValues, decimal, integer } from '../framework/attributes.ts';
import {
  type Accumulator,
  aggregateFunction,
  type Definition,
  type SequenceFunction,
  sequenceFunction,
} from '../framework/definition.ts';
import { finitePoints, ONE_NUMERIC } from '../framework/inputs.ts';
import { centred, dotProduct } from '../numerics/moments.ts';
import { medianOf, robustSpread, selectInPlace } from '../numerics/order-statistics.ts';
import { fitting, single } from '../framework/outputs.ts';

/** Computes one value from finite points, whatever their order. */
type Statistic = (points: Series) => Value | null;

interface StatisticDefinition<A extends Attributes> extends Omit<Definition<A, Statistic>, 'inputs'> {
  readonly returns: 'DOUBLE' | 'same';
  /** The time of the result for a whole series. By default it is 0. */
  timeOf?(points: Series, value: Value, attributes: AttributeValues<A>): number;
}

const ERROR = decimal({
  help: "The error that IoTDB's sketch may make; the answer here is exact",
  default: 0,
  min: 0,
  below: 1,
});
const RANK = decimal({ help: 'The share of values that are no greater', default: 0.5, above: 0, max: 1 });

export const median = statisticFunction({
  name: 'median',
  help: 'The middle value of the series, or of each window under GROUP BY.',
  example: 'select median(pressure) from root.plant.pump1',
  attributes: { error: ERROR },
  returns: 'DOUBLE',
  keepsUnit: true,
  prepare() {
    return ({ values }) => (values.length === 0 ? null : medianOf(values));
  },
});

export const mad = statisticFunction({
  name: 'mad',
  help: 'The median distance from the median, of the series or of each window under GROUP BY.',
  example: 'select mad(pressure) from root.plant.pump1',
  attributes: { error: ERROR },
  returns: 'DOUBLE',
  keepsUnit: true,
  prepare() {
    return ({ values }) => (values.length === 0 ? null : robustSpread(values).deviation);
  },
});

export const quantile = statisticFunction({
  name: 'quantile',
  help: 'The value at a rank, like percentile, but without the time at which it occurs.',
  example: "select quantile(vibration, 'rank'='0.99') from root.plant.pump1",
  attributes: {
    rank: RANK,
    K: integer({ help: "The size of IoTDB's sketch; the answer here is exact", default: 800, min: 100 }),
  },
  returns: 'same',
  keepsUnit: true,
  prepare: ({ attributes: { rank } }) => valueAtRank(rank),
});

export const percentile = statisticFunction({
  name: 'percentile',
  help: 'The value at a rank of the series, where it first occurs, or of each window under GROUP BY.',
  example: "select percentile(vibration, 'rank'='0.95') from root.plant.pump1",
  attributes: { rank: RANK, error: ERROR },
  returns: 'same',
  keepsUnit: true,
  prepare: ({ attributes: { rank } }) => valueAtRank(rank),
  timeOf({ times, values, exact }, value, { error }) {
    return error > 0 ? 0 : times[exact ? exact.indexOf(BigInt(value)) : values.indexOf(Number(value))];
  },
});

export const spread = statisticFunction({
  name: 'spread',
  help: 'The greatest value less the least, of the series or of each window under GROUP BY.',
  example: 'select spread(temperature) from root.plant.weather',
  returns: 'same',
  keepsUnit: true,
  prepare: () => spreadOf,
});

export const skew = statisticFunction({
  name: 'skew',
  help: 'The skewness of the series, or of each window under GROUP BY: positive if the long tail is above the mean.',
  example: 'select skew(vibration) from root.plant.pump1',
  returns: 'DOUBLE',
  prepare: () => skewOf,
});

/** A function that gives one value for a series, and under GROUP BY one for each group. */
function statisticFunction<A extends Attributes>(definition: StatisticDefinition<A>): SequenceFunction {
  const { returns } = definition;
  return sequenceFunction<A>({
    ...definition,
    inputs: ONE_NUMERIC,
    axis: 'single',
    prepare(call) {
      const statistic = definition.prepare(call);
      return ([input]) => {
        const points = finitePoints(input);
        const value = statistic(points);
        const time = value === null ? 0 : definition.timeOf?.(points, value, call.attributes);
        return single(value, returns === 'same' ? input.type : returns, time);
      };
    },
    perGroup: aggregateFunction<A>({
      ...definition,
      inputs: ONE_NUMERIC,
      prepare(call) {
        const statistic = definition.prepare(call);
        return { accumulator: () => collecting(new SeriesBuilder(call.types[0]), statistic) };
      },
    }),
  });
}

function collecting(group: SeriesBuilder, statistic: Statistic): Accumulator {
  return {
    add: (series, from, to) => group.addAll(series, from, to),
    finish() {
      const points = finitePoints(group.build());
      group.length = 0;
      return points.values.length === 0 ? null : statistic(points);
    },
  };
}

/** The ⌈rank * n⌉-th smallest value. */
function valueAtRank(rank: number): Statistic {
  return ({ values, exact }) => {
    if (values.length === 0) {
      return null;
    }
    // 0.07 * 100 is a little over 7.
    const place = Math.ceil(rank * values.length * (1 - 2 * Number.EPSILON)) - 1;
    return exact ? exact.slice().sort()[place] : selectInPlace(values.slice(), place);
  };
}

function spreadOf(points: Series): Value | null {
  const keys = points.exact ?? points.values;
  let lowest = 0;
  let highest = 0;
  for (let i = 1, { length } = keys; i < length; i++) {
    lowest = keys[i] < keys[lowest] ? i : lowest;
    highest = keys[i] > keys[highest] ? i : highest;
  }
  if (keys.length === 0) {
    return null;
  }
  if (isInteger(points.type)) {
    return fitting(integerAt(points, highest) - integerAt(points, lowest), points.type);
  }
  return points.values[highest] - points.values[lowest];
}

function skewOf({ values }: Series): number {
  const distances = centred(values);
  const variance = dotProduct(distances, distances) / values.length;
  let cubes = 0;
  for (let i = 0, { length } = distances; i < length; i++) {
    cubes += distances[i] * distances[i] * distances[i];
  }
  return cubes / values.length / (variance * Math.sqrt(variance));
}
