import type { Budget } from '../../series/budget.ts';
import type { Series } from '../../series/series.ts';
import type { TimeRange } from '../../series/time-range.ts';
import type { Device, Sensor } from './device.ts';
import { progress } from './signals.ts';

const READINGS_BETWEEN_CHECKPOINTS = 8192;

/** How many multiples of the interval a finite range holds. */
export function countTicks(interval: number, { start, end }: TimeRange): number {
  return start < end ? Math.ceil(end / interval) - Math.ceil(start / interval) : 0;
}

/** The multiples of the interval at which the device can be reached. */
export function sampleTimes({ outages }: Device, interval: number, range: TimeRange): Float64Array {
  const times = new Float64Array(countTicks(interval, range));
  const first = Math.ceil(range.start / interval);
  let length = 0;
  for (let tick = 0; tick < times.length; tick++) {
    const time = (first + tick) * interval;
    if (!outages || progress(outages.seed, time, outages) < 0) {
      times[length++] = time;
    }
  }
  return times.subarray(0, length);
}

export function sample({ type, texts, resolution = 1, read }: Sensor, times: Float64Array, budget: Budget): Series {
  const values = new Float64Array(times.length);
  const isFloat = type === 'FLOAT';
  for (let from = 0; from < times.length; from += READINGS_BETWEEN_CHECKPOINTS) {
    budget.checkpoint();
    const to = Math.min(times.length, from + READINGS_BETWEEN_CHECKPOINTS);
    for (let i = from; i < to; i++) {
      const value = Math.floor(read(times[i]) * resolution + 0.5) / resolution;
      values[i] = isFloat ? Math.fround(value) : value;
    }
  }
  return { type, times, values, dictionary: texts };
}
