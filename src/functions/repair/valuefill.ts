import type { Budget } from '../../limits/budget.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { choice } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { allFinite, ONE_NUMERIC } from '../framework/inputs.ts';
import { meanOf, RunningLine } from '../numerics/moments.ts';
import { inType } from '../framework/outputs.ts';
import { StepCounter } from '../framework/step-counter.ts';
import { screen, usualSpeeds } from './screen.ts';
import { fillSmoothly } from './smoothest-fill.ts';

/** Fills as many NaN values as it can, in place. At least one value must be finite, and none infinite. */
type Method = (values: Float64Array, times: Float64Array, budget: Budget) => void;

const METHODS = {
  linear: fillLinearly,
  previous: (values) => fillEach(values, (i) => (i > 0 ? values[i - 1] : NaN)),
  mean(values) {
    const mean = finiteMean(values);
    fillEach(values, () => mean);
  },
  screen: (values, times, budget) =>
    screen(times, values, usualSpeeds(times, values), Number.isNaN, new StepCounter(budget)),
  likelihood(values, times) {
    const [from, to] = [values.findIndex(Number.isFinite), values.findLastIndex(Number.isFinite) + 1];
    fillSmoothly(times.subarray(from, to), values.subarray(from, to));
  },
  AR: fillByRegression,
  MA(values) {
    const given = values.slice();
    fillEach(values, (i) => finiteMean(given.subarray(Math.max(0, i - 2), i + 3)));
  },
} satisfies Record<string, Method>;

export const valuefill = sequenceFunction({
  name: 'valuefill',
  help: 'The series with its NaN values estimated from the others; it adds no times, but resample does.',
  example: "select valuefill(resample(flow, 'every'='1m')) from root.plant.pump1",
  inputs: ONE_NUMERIC,
  attributes: {
    method: choice(['linear', 'previous', 'mean', 'screen', 'likelihood', 'AR', 'MA'], {
      help: 'How a value is estimated',
      default: 'linear',
    }),
  },
  returns: 'same',
  keepsUnit: true,
  prepare({ attributes: { method }, budget }) {
    return ([input]) => {
      if (allFinite(input.values)) {
        return input;
      }
      const values = input.values.map((value) => (Number.isFinite(value) ? value : NaN));
      if (values.some(Number.isFinite)) {
        METHODS[method](values, input.times, budget);
      }
      return inType(input.type, input.times, values);
    };
  },
});

function fillEach(values: Float64Array, estimate: (index: number) => number): void {
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) {
      values[i] = estimate(i);
    }
  }
}

function finiteMean(values: Float64Array): number {
  return meanOf(values.filter(Number.isFinite));
}

/** Interpolates by index, not by time. At the ends it repeats the nearest value. */
function fillLinearly(values: Float64Array): void {
  let known = values.findIndex(Number.isFinite);
  values.fill(values[known], 0, known);
  for (let next = known + 1; next < values.length; next++) {
    if (!Number.isNaN(values[next])) {
      for (let i = known + 1; i < next; i++) {
        values[i] = values[known] + ((values[next] - values[known]) * (i - known)) / (next - known);
      }
      known = next;
    }
  }
  values.fill(values[known], known);
}

/** Predicts each missing value from the one before it, with a line fitted to the pairs of known neighbours. */
function fillByRegression(values: Float64Array): void {
  const line = new RunningLine();
  for (let i = 1; i < values.length; i++) {
    if (!Number.isNaN(values[i - 1] + values[i])) {
      line.add(values[i - 1], values[i]);
    }
  }
  const slope = line.slope();
  if (!Number.isFinite(slope)) {
    throw new QueryError('data', "'method'='AR' needs neighbouring values that vary. Choose another method.");
  }
  fillEach(values, (i) => (i === 0 ? finiteMean(values) : line.y.mean + slope * (values[i - 1] - line.x.mean)));
}
