import type { Accumulator } from '../../functions/framework/definition.ts';
import { OutputVector, type Vector } from '../../functions/framework/vector.ts';
import type { Ranges } from '../../kernels/ranges.ts';
import type { Budget } from '../../limits/budget.ts';
import type { Series } from '../../series/series.ts';
import { attributed } from '../plan/attribution.ts';
import type { BoundAggregate } from '../plan/bound-expression.ts';

const POINTS_PER_CHECKPOINT = 1 << 16;

/** One of the series that an aggregate is taken over. Only GROUP BY LEVEL pools several. */
export interface PoolMember {
  readonly series: Series;
  /** The aggregate's other inputs, such as the x of `max_by(x, y)`. */
  readonly lookups: readonly Series[];
  /** The series' points in each group. */
  readonly ranges: Ranges;
}

/** Runs an accumulator over one group after another, and returns a value for each. */
export function accumulate(
  { type, syntax }: BoundAggregate,
  accumulator: Accumulator,
  members: readonly PoolMember[],
  budget: Budget
): Vector {
  const groupCount = members[0].ranges.from.length;
  const results = new OutputVector(type, groupCount);
  const fill = (): void => {
    let work = 0;
    for (let group = 0; group < groupCount; group++) {
      for (const { series, lookups, ranges } of members) {
        const from = ranges.from[group];
        const to = ranges.to[group];
        if (from < to) {
          accumulator.nextSeries?.(lookups);
          accumulator.add(series, from, to);
        }
        work += 1 + to - from;
      }
      results.set(group, accumulator.finish());
      if (work > POINTS_PER_CHECKPOINT) {
        work = 0;
        budget.checkpoint();
      }
    }
  };
  attributed(syntax, () => (accumulator.enclose ? accumulator.enclose(fill) : fill()));
  return results;
}
