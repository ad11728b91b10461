import { type Column, integerAt } from '../../series/column.ts';
import { DATA_TYPES, type DataType, NUMERIC_TYPES } from '../../series/data-type.ts';
import { locateTimes } from '../../series/join.ts';
import { type Series, takePoints } from '../../series/series.ts';
import { flag } from '../framework/attributes.ts';
import type { Category } from '../catalog.ts';
import { type Input, type SequenceFunction, sequenceFunction } from '../framework/definition.ts';

const X: Input = { name: 'x', types: NUMERIC_TYPES };

const TIME_DIFFERENCE = sequenceFunction({
  name: 'time_difference',
  help: 'The milliseconds since the previous point.',
  example: 'select time_difference(temperature) from root.ln.wf01.wt01',
  inputs: [{ name: 'x', types: DATA_TYPES }],
  returns: 'INT64',
  followsScanOrder: true,
  pairwise: true,
  prepare() {
    return ([{ times }], { room }) => ({
      type: 'INT64',
      times: times.subarray(1),
      values: subtractNeighbours(times, room),
    });
  },
});

const DIFF = sequenceFunction({
  name: 'diff',
  help: 'The change since the previous value, as a DOUBLE; unlike difference, it may be used in WHERE.',
  example: 'select temperature from root.ln.wf01.wt01 where diff(temperature) > 0',
  inputs: [X],
  attributes: {
    ignoreNull: flag({ help: 'Whether to look back past rows that only other series have', default: true }),
  },
  returns: 'DOUBLE',
  keepsUnit: true,
  rowLike: true,
  followsScanOrder: true,
  prepare({ attributes }) {
    return ([{ times, values }], context) => {
      const changes: Series = { type: 'DOUBLE', times: times.subarray(1), values: subtractNeighbours(values) };
      return attributes.ignoreNull ? changes : takePoints(changes, stepsWithoutGap(times, context.rows()));
    };
  },
});

export const TRENDS: Category = {
  title: 'Trends',
  functions: [
    difference('difference', 'The change since the previous point, in the type of the input.', false),
    difference('non_negative_difference', 'The size of the change since the previous point, up or down.', true),
    derivative('derivative', 'The change since the previous point, per millisecond.', false),
    derivative('non_negative_derivative', 'The size of the change per millisecond, up or down.', true),
    TIME_DIFFERENCE,
    DIFF,
  ],
};

function difference(name: string, help: string, unsigned: boolean): SequenceFunction {
  return sequenceFunction({
    name,
    help,
    example: `select ${name}(temperature) from root.ln.wf01.wt01`,
    inputs: [X],
    returns: 'same',
    keepsUnit: true,
    followsScanOrder: true,
    pairwise: true,
    prepare() {
      return ([series], { room }) => ({ ...changesOf(series, unsigned, room), times: series.times.subarray(1) });
    },
  });
}

function derivative(name: string, help: string, unsigned: boolean): SequenceFunction {
  return sequenceFunction({
    name,
    help,
    example: `select ${name}(temperature) * 60000 as per_minute from root.ln.wf01.wt01`,
    inputs: [X],
    returns: 'DOUBLE',
    followsScanOrder: true,
    pairwise: true,
    prepare() {
      return ([series], { room }) => ({
        type: 'DOUBLE',
        times: series.times.subarray(1),
        values: ratesOf(series, unsigned, room),
      });
    },
  });
}

/** The differences as Java computes them: integers wrap around, and a FLOAT is rounded. */
function changesOf(column: Column, unsigned: boolean, room?: Float64Array): Column {
  const { type } = column;
  const values = subtractNeighbours(column.values, room);
  if (type === 'INT64' && (column.exact || anyInexact(values))) {
    const exact = new BigInt64Array(values.length);
    for (let i = 0, { length } = exact; i < length; i++) {
      const change = BigInt.asIntN(64, integerAt(column, i + 1) - integerAt(column, i));
      exact[i] = unsigned && change < 0n ? -change : change;
      values[i] = Number(exact[i]);
    }
    return { type, values, exact };
  }
  fitToType(values, type);
  if (unsigned) {
    for (let i = 0, { length } = values; i < length; i++) {
      values[i] = Math.abs(values[i]);
    }
    fitToType(values, type);
  }
  return { type, values };
}

function fitToType(values: Float64Array, type: DataType): void {
  if (type === 'INT32') {
    values.set(new Int32Array(values));
  } else if (type === 'FLOAT') {
    values.set(new Float32Array(values));
  }
}

function oneForEachPair({ length }: Float64Array): Float64Array {
  return new Float64Array(Math.max(length - 1, 0));
}

function subtractNeighbours(values: Float64Array, changes = oneForEachPair(values)): Float64Array {
  for (let i = 0, { length } = changes; i < length; i++) {
    changes[i] = values[i + 1] - values[i];
  }
  return changes;
}

function ratesOf(series: Series, unsigned: boolean, room = oneForEachPair(series.values)): Float64Array {
  const { type, times, values } = series;
  if (type === 'DOUBLE' && !unsigned) {
    return writeSlopes(times, values, room);
  }
  const rates = changesOf(series, unsigned, room).values;
  for (let i = 0, { length } = rates; i < length; i++) {
    rates[i] /= times[i + 1] - times[i];
  }
  return rates;
}

function writeSlopes(times: Float64Array, values: Float64Array, slopes: Float64Array): Float64Array {
  const { length } = slopes;
  let time = times[0];
  let value = values[0];
  for (let i = 0; i < length; i++) {
    const nextTime = times[i + 1];
    const nextValue = values[i + 1];
    slopes[i] = (nextValue - value) / (nextTime - time);
    time = nextTime;
    value = nextValue;
  }
  return slopes;
}

/** Whether a difference of two INT64 may have been rounded. */
function anyInexact(changes: Float64Array): boolean {
  for (let i = 0, { length } = changes; i < length; i++) {
    if (Math.abs(changes[i]) > Number.MAX_SAFE_INTEGER) {
      return true;
    }
  }
  return false;
}

/** Each `i` for which no row lies between `times[i]` and `times[i + 1]`. Both arrays run in the scan's direction. */
function stepsWithoutGap(times: Float64Array, rows: Float64Array): number[] {
  const ascending = (array: Float64Array): Float64Array => (array[0] > array[1] ? array.toReversed() : array);
  const rowOf = locateTimes(ascending(times), ascending(rows));
  if (times[0] > times[1]) {
    rowOf.reverse();
  }
  const steps: number[] = [];
  for (let i = 0; i + 1 < rowOf.length; i++) {
    if (Math.abs(rowOf[i + 1] - rowOf[i]) === 1) {
      steps.push(i);
    }
  }
  return steps;
}
