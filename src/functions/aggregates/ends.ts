import { applyBinary } from '../../kernels/elementwise.ts';
import { endsOfRanges } from '../../kernels/ranges.ts';
import { DATA_TYPES, type DataType } from '../../series/data-type.ts';
import type { Decomposition } from '../framework/decomposition.ts';
import { type AggregateFunction, aggregateFunction, type PartialAggregates } from '../framework/definition.ts';
import { BestPoints } from './best-points.ts';
import { DURATION, FIRST_TIME, FIRST_VALUE, LAST_TIME, LAST_VALUE } from './decompositions.ts';

type Partials = (type: DataType, groupCount: number) => PartialAggregates;

/** It compares times, because pooled series come one after another and not merged. */
function atEnd(end: 'first' | 'last', wanted: 'value' | 'time'): Partials {
  return (type, groupCount) => {
    const best = new BestPoints(wanted === 'value' ? type : 'INT64', groupCount, end === 'first' ? -1 : 1);
    return {
      add(series, ranges, first) {
        const { times } = series;
        const column = wanted === 'value' ? series : ({ type: 'INT64', values: times } as const);
        best.offer(column, endsOfRanges(ranges, end), times, first);
      },
      finish: () => best.finish(),
    };
  };
}

const betweenEnds: Partials = (type, groupCount) => {
  const earliest = atEnd('first', 'time')(type, groupCount);
  const latest = atEnd('last', 'time')(type, groupCount);
  return {
    add(series, ranges, first) {
      earliest.add(series, ranges, first);
      latest.add(series, ranges, first);
    },
    finish() {
      const last = latest.finish();
      return { ...last, values: applyBinary('subtractValues', last.values, earliest.finish().values) };
    },
  };
};

function ofEnds(
  name: string,
  returns: 'same' | 'INT64',
  help: string,
  decomposition: Decomposition,
  partials: Partials
): AggregateFunction {
  return aggregateFunction({
    name,
    help,
    example: `select ${name}(power) from root.plant.meter* group by(1h)`,
    inputs: [{ name: 'x', types: DATA_TYPES }],
    returns,
    keepsUnit: returns === 'same',
    decomposition,
    prepare: ({ types }) => ({ partials: (groupCount) => partials(types[0], groupCount) }),
  });
}

export const ENDS = [
  ofEnds('first_value', 'same', 'The earliest value.', FIRST_VALUE, atEnd('first', 'value')),
  ofEnds('last_value', 'same', 'The latest value.', LAST_VALUE, atEnd('last', 'value')),
  ofEnds('min_time', 'INT64', 'The time of the earliest point.', FIRST_TIME, atEnd('first', 'time')),
  ofEnds('max_time', 'INT64', 'The time of the latest point.', LAST_TIME, atEnd('last', 'time')),
  ofEnds('time_duration', 'INT64', 'The milliseconds from the earliest point to the latest.', DURATION, betweenEnds),
];
