import type { Budget } from '../../limits/budget.ts';
import { sumOf } from '../../series/ranges.ts';
import { type Series, slicePoints } from '../../series/series.ts';
import { ALL_TIME } from '../../time/time-range.ts';
import { type Attribute, type Attributes, choice, duration } from '../framework/attributes.ts';
import { GAP } from '../framework/common-attributes.ts';
import {
  type Accumulator,
  aggregateFunction,
  type Call,
  type Definition,
  type SequenceFunction,
  sequenceFunction,
  type TimeWeighting,
} from '../framework/definition.ts';
import { finitePoints, ONE_NUMERIC } from '../framework/inputs.ts';
import { single } from '../framework/outputs.ts';
import { unitOfIntegral } from './units.ts';
import { WeightedTotals } from './weighted-totals.ts';

const DURATION = duration({ help: 'The unit of time: 1h turns kW into kWh', default: '1s' });

/** IoTDB's manual spells a millisecond `1S`. */
const UNIT: Attribute<number> = {
  ...DURATION,
  parse: (written, zone) => (written === '1S' ? 1 : DURATION.parse(written, zone)),
};

const AREA_ATTRIBUTES = {
  method: choice(['linear', 'step'], {
    help: 'Whether straight lines join the points, or each value is held until the next',
    default: 'linear',
  }),
  gap: GAP,
};

interface Area extends TimeWeighting {
  /** The result for a group whose points span no time, given their mean. */
  withoutLength(mean: number): number;
}

export const integral = areaFunction({
  name: 'integral',
  help: 'The area under the series, such as energy from power. Under GROUP BY it is cut at the edges of each window.',
  example: "select integral(power, 'unit'='1h') from root.plant.turbine1 group by(1h)",
  attributes: { unit: UNIT, ...AREA_ATTRIBUTES },
  unit: ({ unit, attributes }) => unitOfIntegral(unit, attributes.unit),
  prepare: ({ attributes: { unit, method, gap = Infinity } }) => ({
    method,
    gap,
    conclude: (area) => area / unit,
    withoutLength: () => 0,
  }),
});

export const integralavg = areaFunction({
  name: 'integralavg',
  help: 'The average weighted by time: the area under the series, divided by the time that its data covers.',
  example: "select integralavg(power, 'method'='step') from root.plant.meter1 group by(1h)",
  attributes: AREA_ATTRIBUTES,
  keepsUnit: true,
  prepare: ({ attributes: { method, gap = Infinity } }) => ({
    method,
    gap,
    conclude: (area, covered) => area / covered,
    withoutLength: (mean) => mean,
  }),
});

/**
 * In IoTDB these are functions of a whole series, which see only the points in the range and give 0 if there are none.
 * They stay so unless the statement has time windows or the call has 'method'.
 */
function areaFunction<A extends Attributes>(
  definition: Omit<Definition<A, Area>, 'inputs' | 'returns'>
): SequenceFunction {
  const described = { ...definition, inputs: ONE_NUMERIC, returns: 'DOUBLE' } as const;
  const accumulatorFor = (call: Call<A>): Accumulator => new AreaWithinGroup(definition.prepare(call), call.budget);
  return sequenceFunction<A>({
    ...described,
    axis: 'single',
    aggregatesWith: 'method',
    prepare(call) {
      const accumulator = accumulatorFor(call);
      return ([input]) => {
        accumulator.add(input, 0, input.times.length);
        return single(accumulator.finish() ?? 0);
      };
    },
    perGroup: aggregateFunction<A>({
      ...described,
      prepare: (call) => ({
        accumulator: () => accumulatorFor(call),
        timeWeighting: { ...definition.prepare(call), onlyInWindows: !call.written.has('method') },
      }),
    }),
  });
}

/**
 * The area from a group's first point to its last. No line joins the points of different series, so the area of a pool
 * is the sum of its members' areas.
 */
class AreaWithinGroup implements Accumulator {
  private readonly area: Area;
  private readonly totals: WeightedTotals;
  private sum = 0;
  private count = 0;

  constructor(area: Area, budget: Budget) {
    const allTime = { starts: Float64Array.of(-Infinity), ends: Float64Array.of(Infinity), clip: ALL_TIME };
    this.area = area;
    this.totals = new WeightedTotals(area, allTime, budget);
  }

  nextSeries(): void {
    this.totals.endSeries();
  }

  add(series: Series, from: number, to: number): void {
    const points = finitePoints(slicePoints(series, from, to));
    this.totals.add(points);
    this.sum += sumOf(points, 0, points.times.length);
    this.count += points.times.length;
  }

  finish(): number | null {
    const { area, sum, count } = this;
    const { totals, covered } = this.totals.windows;
    const result = covered[0] > 0 ? area.conclude(totals[0], covered[0]) : area.withoutLength(sum / count);
    this.totals.endSeries();
    totals.fill(0);
    covered.fill(0);
    this.sum = 0;
    this.count = 0;
    return count === 0 ? null : result;
  }
}
