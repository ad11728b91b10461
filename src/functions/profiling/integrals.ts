import type { Series } from '../../series/series.ts';
import { type Attribute, type Attributes, duration } from '../framework/attributes.ts';
import {
  type Accumulator,
  aggregateFunction,
  type Definition,
  type SequenceFunction,
  sequenceFunction,
} from '../framework/definition.ts';
import { ONE_NUMERIC } from '../framework/inputs.ts';
import { single } from '../framework/outputs.ts';

const DURATION = duration({ help: 'The unit of time: 1h turns kW into kWh', default: '1s' });

/** IoTDB's manual spells a millisecond `1S`. */
const UNIT: Attribute<number> = {
  ...DURATION,
  parse: (written, zone) => (written === '1S' ? 1 : DURATION.parse(written, zone)),
};

/** Over the finite points of one series or several. Times are in milliseconds. */
interface Totals {
  area: number;
  span: number;
  points: number;
  sum: number;
}

type Figure = (totals: Totals) => number;

export const integral = areaFunction({
  name: 'integral',
  help: "The area under the straight lines that join the points, or under GROUP BY from each window's first point to its last.",
  example: "select integral(power, 'unit'='1h') from root.plant.turbine1",
  attributes: { unit: UNIT },
  prepare({ attributes: { unit } }) {
    return ({ area }) => area / unit;
  },
});

export const integralavg = areaFunction({
  name: 'integralavg',
  help: 'The average weighted by time, of the series or of each window under GROUP BY: its area divided by the time it spans.',
  example: 'select integralavg(power) from root.plant.meter1',
  keepsUnit: true,
  prepare() {
    return ({ area, span, points, sum }) => (span > 0 ? area / span : sum / points);
  },
});

/** With no points, a whole series gives 0, as in IoTDB, and a group gives null, as other aggregates do. */
function areaFunction<A extends Attributes>(
  definition: Omit<Definition<A, Figure>, 'inputs' | 'returns'>
): SequenceFunction {
  const described = { ...definition, inputs: ONE_NUMERIC, returns: 'DOUBLE' } as const;
  return sequenceFunction<A>({
    ...described,
    axis: 'single',
    prepare(call) {
      const trapezoids = new Trapezoids(definition.prepare(call));
      return ([input]) => {
        trapezoids.add(input, 0, input.times.length);
        return single(trapezoids.finish() ?? 0);
      };
    },
    perGroup: aggregateFunction<A>({
      ...described,
      prepare: (call) => ({ accumulator: () => new Trapezoids(definition.prepare(call)) }),
    }),
  });
}

/** No line joins the points of different series, so the area of a pool is the sum of its members' areas. */
class Trapezoids implements Accumulator {
  private readonly figure: Figure;
  private totals: Totals = { area: 0, span: 0, points: 0, sum: 0 };
  private last: { time: number; value: number } | undefined;

  constructor(figure: Figure) {
    this.figure = figure;
  }

  nextSeries(): void {
    this.last = undefined;
  }

  add({ times, values }: Series, from: number, to: number): void {
    let { area, span, points, sum } = this.totals;
    let { time, value } = this.last ?? { time: Infinity, value: 0 };
    for (let i = from; i < to; i++) {
      if (Number.isFinite(values[i])) {
        if (time < Infinity) {
          area += ((value + values[i]) * (times[i] - time)) / 2;
          span += times[i] - time;
        }
        time = times[i];
        value = values[i];
        sum += value;
        points++;
      }
    }
    this.totals = { area, span, points, sum };
    this.last = { time, value };
  }

  finish(): number | null {
    const { totals } = this;
    this.totals = { area: 0, span: 0, points: 0, sum: 0 };
    this.last = undefined;
    return totals.points === 0 ? null : this.figure(totals);
  }
}
