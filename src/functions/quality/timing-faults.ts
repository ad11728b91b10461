import { differences } from '../numerics/differences.ts';
import { quantileInPlace } from '../numerics/order-statistics.ts';

// These lengths are multiples of the median interval.
const CROWDED = 0.5;
const GAP = 2;
const DOWNTIME = 9;

/** How many points from the start of a gap are searched for those that came late. */
const LOOK_AHEAD = 10;

export interface TimingFaults {
  /** Points that are missing from a gap. */
  missing: number;
  /** Points that are missing from a gap, but arrived close together soon after it. */
  late: number;
  /** Points that are too close together, with no gap before them. */
  redundant: number;
}

/** Judges the times against their median interval. */
export function findTimingFaults(times: Float64Array, excuseDowntime: boolean): TimingFaults {
  const usual = quantileInPlace(differences(times), 0.5);
  const faults = { missing: 0, late: 0, redundant: 0 };
  // The times from index `head` on are still to be judged. One is removed by moving those before it up by one place.
  const list = times.slice();
  for (let head = 0; head + 1 < list.length; head++) {
    const ratio = (list[head + 1] - list[head]) / usual;
    if (ratio <= CROWDED) {
      faults.redundant++;
      head++;
    } else if (ratio >= GAP && !(excuseDowntime && ratio > DOWNTIME)) {
      let owed = Math.round(ratio - 1);
      const end = Math.min(list.length, head + LOOK_AHEAD);
      for (let i = head + 2; i < end && owed > 0 && list[i] - list[i - 1] < GAP * usual; i++) {
        if (list[i] - list[i - 1] <= CROWDED * usual) {
          list.copyWithin(head + 1, head, i);
          head++;
          owed--;
          faults.late++;
        }
      }
      faults.missing += owed;
    }
  }
  return faults;
}
