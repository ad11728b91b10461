import { sameTimes } from '../../series/join.ts';

/** The rows that pass a condition, for any array of times that asks. */
export class RowFilter {
  private readonly times: Float64Array;
  private readonly mask: Uint8Array;
  private readonly masks = new Map<Float64Array, Uint8Array>();
  private readonly kept = new Map<Float64Array, Float64Array>();

  /** The mask has a 1 for each of the times that passes. No other time does. */
  constructor(times: Float64Array, mask: Uint8Array) {
    this.times = times;
    this.mask = mask;
  }

  maskFor(times: Float64Array): Uint8Array {
    let mask = sameTimes(times, this.times) ? this.mask : this.masks.get(times);
    if (!mask) {
      this.masks.set(times, (mask = this.translate(times)));
    }
    return mask;
  }

  /** Asked about one array twice it answers with one array, so series that needed no join still need none. */
  passing(times: Float64Array): Float64Array {
    let kept = this.kept.get(times);
    if (!kept) {
      this.kept.set(times, (kept = compact(times, this.maskFor(times))));
    }
    return kept;
  }

  private translate(wanted: Float64Array): Uint8Array {
    const { times, mask } = this;
    const translated = new Uint8Array(wanted.length);
    let next = 0;
    for (let i = 0; i < wanted.length && next < times.length; i++) {
      while (next < times.length - 1 && times[next] < wanted[i]) {
        next++;
      }
      translated[i] = times[next] === wanted[i] ? mask[next] : 0;
    }
    return translated;
  }
}

function compact(times: Float64Array, mask: Uint8Array): Float64Array {
  let count = 0;
  for (let i = 0; i < mask.length; i++) {
    count += mask[i];
  }
  if (count === times.length) {
    return times;
  }
  const kept = new Float64Array(count);
  for (let i = 0, length = 0; length < count; i++) {
    kept[length] = times[i];
    length += mask[i];
  }
  return kept;
}
