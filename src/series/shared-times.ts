import { applyBinary } from '../kernels/elementwise.ts';
import { scanSum } from '../kernels/ranges.ts';
import { sameTimes } from './join.ts';

const MAX_RIVALS = 8;

/** Finds arrays that hold the same times, so that their series share one: that saves memory, and the engine a join. */
export class SharedTimes {
  private readonly seen = new Map<string, Float64Array[]>();

  private find(times: Float64Array): Float64Array | undefined {
    return this.seen.get(keyOf(times))?.find((rival) => sameTimes(rival, times) || areEqual(rival, times));
  }

  private add(times: Float64Array): Float64Array {
    const key = keyOf(times);
    this.seen.set(key, [times, ...(this.seen.get(key)?.slice(0, MAX_RIVALS) ?? [])]);
    return times;
  }

  /** An equal array that was given earlier, or else this one. */
  share(times: Float64Array): Float64Array {
    return this.find(times) ?? this.add(times);
  }
}

function keyOf(times: Float64Array): string {
  const { length } = times;
  return `${length} ${times[0] + times[length >> 2] * 3 + times[length >> 1] * 7 + times[length - 1] * 13}`;
}

function areEqual(a: Float64Array, b: Float64Array): boolean {
  return scanSum(applyBinary('testNotEqual', a, b), 0, a.length) === 0;
}
