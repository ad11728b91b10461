import { sameTimes } from '../../../series/join.ts';

const MOST_RIVALS = 8;

/** Finds arrays that hold the same times, so that their series share one: that saves memory, and the engine a join. */
export class SharedTimes {
  private readonly seen = new Map<string, Float64Array[]>();

  /** An equal array that was given earlier, or else this one. */
  share(times: Float64Array): Float64Array {
    const { length } = times;
    const key = `${length} ${times[0]} ${times[length >> 2]} ${times[length >> 1]} ${times[length - 1]}`;
    const rivals = this.seen.get(key) ?? [];
    const twin = rivals.find((rival) => sameTimes(rival, times) || areEqual(rival, times));
    if (!twin) {
      this.seen.set(key, [times, ...rivals.slice(0, MOST_RIVALS)]);
    }
    return twin ?? times;
  }
}

function areEqual(a: Float64Array, b: Float64Array): boolean {
  for (let i = 0; i < a.length; i++) {
    if (a[i] !== b[i]) {
      return false;
    }
  }
  return true;
}
