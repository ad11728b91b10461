// Aggregates of how a series changes over time.
import { LineFit } from '../../kernels/time-weights.ts';
import { duration } from '../framework/attributes.ts';
import { GAP } from '../framework/common-attributes.ts';
import { type AggregateBody, aggregateFunction, type TimeWeighting } from '../framework/definition.ts';
import { ONE_NUMERIC } from '../framework/inputs.ts';
import { timeUnit, unitOfRate } from './units.ts';

export const durationIf = aggregateFunction({
  name: 'duration_if',
  help: 'How long a condition was true, such as running hours. Each series keeps its value until its next point.',
  example: "select duration_if(running, 'unit'='1h') from root.plant.pump1 group by(6h)",
  inputs: [{ name: 'condition', types: ['BOOLEAN'], isCondition: true }],
  attributes: { unit: duration({ help: 'The unit of the result: 1h gives hours', default: '1s' }), gap: GAP },
  returns: 'DOUBLE',
  unit: ({ attributes }) => timeUnit(attributes.unit),
  prepare: ({ attributes: { unit, gap = Infinity } }) =>
    timeWeighted({ method: 'step', gap, holdsEachSeries: true, conclude: (length) => length / unit }),
});

export const increase = aggregateFunction({
  name: 'increase',
  help: 'How much a counter has grown, including its step into the window. A fall counts as a restart from zero.',
  example: 'select increase(energy) from root.plant.meter1 group by(1h)',
  inputs: ONE_NUMERIC,
  attributes: { gap: GAP },
  returns: 'DOUBLE',
  keepsUnit: true,
  prepare: ({ attributes: { gap = Infinity } }) => timeWeighted({ method: 'increase', gap, conclude: (sum) => sum }),
});

export const slope = aggregateFunction({
  name: 'slope',
  help: 'The slope of the straight line that fits the points best, by least squares. It is null for fewer than two.',
  example: "select slope(temperature, 'unit'='1h') from root.plant.weather group by(3h)",
  inputs: ONE_NUMERIC,
  attributes: { unit: duration({ help: 'The time that the slope is per', default: '1s' }) },
  returns: 'DOUBLE',
  unit: ({ unit, attributes }) => unitOfRate(unit, attributes.unit),
  prepare: ({ attributes: { unit } }) => ({
    accumulator() {
      const fit = new LineFit();
      return {
        add: (series, from, to) => fit.add(series, from, to),
        finish() {
          const perMillisecond = fit.finish();
          return perMillisecond === null ? null : perMillisecond * unit;
        },
      };
    },
  }),
});

function timeWeighted(timeWeighting: TimeWeighting): AggregateBody {
  return {
    timeWeighting,
    accumulator() {
      throw new Error("A time-weighted aggregate cannot be computed from a group's own points.");
    },
  };
}
