import { applyUnary } from '../../kernels/elementwise.ts';
import { countMask, maskWithin, selectionOf } from '../../kernels/masks.ts';
import { differences, divideByIntervals } from '../../kernels/sequences.ts';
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
    return ([{ times }]) => ({
      type: 'INT64',
      times: times.subarray(1),
      values: differences(times),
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
  summedUpBy: 'sum',
  rowLike: true,
  followsScanOrder: true,
  prepare({ attributes }) {
    return ([{ times, values }], context) => {
      const changes: Series = { type: 'DOUBLE', times: times.subarray(1), values: differences(values) };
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
    summedUpBy: 'sum',
    prepare() {
      return ([series]) => ({ ...changesOf(series, unsigned), times: series.times.subarray(1) });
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
      return ([series]) => ({
        type: 'DOUBLE',
        times: series.times.subarray(1),
        values: ratesOf(series, unsigned),
      });
    },
  });
}

/** The differences as Java computes them: integers wrap around, and a FLOAT is rounded. */
function changesOf(column: Column, unsigned: boolean): Column {
  const { type } = column;
  const values = differences(column.values);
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
    applyUnary('absValues', values, values);
    fitToType(values, type);
  }
  return { type, values };
}

function fitToType(values: Float64Array, type: DataType): void {
  if (type === 'INT32' || type === 'FLOAT') {
    applyUnary(type === 'INT32' ? 'wrapToInt32' : 'roundToFloat', values, values);
  }
}

function ratesOf(series: Series, unsigned: boolean): Float64Array {
  return divideByIntervals(changesOf(series, unsigned).values, series.times);
}

/** Whether a difference of two INT64 may have been rounded. */
function anyInexact(changes: Float64Array): boolean {
  return countMask(maskWithin(changes, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER)) < changes.length;
}

/** Each `i` for which no row lies between `times[i]` and `times[i + 1]`. Both arrays run in the scan's direction. */
function stepsWithoutGap(times: Float64Array, rows: Float64Array): Int32Array {
  const ascending = (array: Float64Array): Float64Array => (array[0] > array[1] ? array.toReversed() : array);
  const rowOf = new Float64Array(locateTimes(ascending(times), ascending(rows)));
  const isAdjacent = maskWithin(differences(rowOf), 1, 1);
  return selectionOf(times[0] > times[1] ? isAdjacent.reverse() : isAdjacent);
}
