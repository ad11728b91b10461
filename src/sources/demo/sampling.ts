import type { Budget } from '../../limits/budget.ts';
import { indexAtOrAfter, type Series } from '../../series/series.ts';
import { extentOf, type TimeRange } from '../../time/time-range.ts';
import type { Device, Sensor } from './device.ts';
import { progress } from './signals.ts';

// `known` is a stretch of the answer that was computed earlier, and is copied. It may be empty.

const READINGS_BETWEEN_CHECKPOINTS = 8192;

/** How many multiples of the interval a finite range holds. */
export function countTicks(interval: number, { start, end }: TimeRange): number {
  return start < end ? Math.ceil(end / interval) - Math.ceil(start / interval) : 0;
}

/** The multiples of the interval at which the device can be reached. */
export function sampleTimes(device: Device, interval: number, range: TimeRange, known: Float64Array): Float64Array {
  const times = new Float64Array(countTicks(interval, range));
  const append = (filled: number, start: number, end: number): number => {
    let length = filled;
    for (let time = Math.ceil(start / interval) * interval; time < end; time += interval) {
      if (isReachable(device, time)) {
        times[length++] = time;
      }
    }
    return length;
  };
  const copied = extentOf(known) ?? { start: range.end, end: range.end };
  const before = append(0, range.start, copied.start);
  times.set(known, before);
  return times.subarray(0, append(before + known.length, copied.end, range.end));
}

/** From the first to the last of the times that `sampleTimes` gives for a finite range. */
export function extentOfSamples(device: Device, interval: number, range: TimeRange): TimeRange | undefined {
  let first = Math.ceil(range.start / interval) * interval;
  let last = (Math.ceil(range.end / interval) - 1) * interval;
  while (first <= last && !isReachable(device, first)) {
    first += interval;
  }
  while (first <= last && !isReachable(device, last)) {
    last -= interval;
  }
  return first <= last ? { start: first, end: last + 1 } : undefined;
}

function isReachable({ outages }: Device, time: number): boolean {
  return !outages || progress(outages.seed, time, outages) < 0;
}

export function sample(sensor: Sensor, times: Float64Array, known: Series, budget: Budget): Series {
  const values = new Float64Array(times.length);
  const before = indexAtOrAfter(times, known.times.at(0) ?? Infinity);
  const after = before + known.times.length;
  takeReadings(sensor, times.subarray(0, before), values, budget);
  values.set(known.values, before);
  takeReadings(sensor, times.subarray(after), values.subarray(after), budget);
  return { type: sensor.type, times, values, dictionary: sensor.texts };
}

function takeReadings(
  { type, resolution = 1, read }: Sensor,
  times: Float64Array,
  values: Float64Array,
  budget: Budget
): void {
  const isFloat = type === 'FLOAT';
  for (let from = 0; from < times.length; from += READINGS_BETWEEN_CHECKPOINTS) {
    budget.checkpoint();
    const to = Math.min(times.length, from + READINGS_BETWEEN_CHECKPOINTS);
    for (let i = from; i < to; i++) {
      const value = Math.floor(read(times[i]) * resolution + 0.5) / resolution;
      values[i] = isFloat ? Math.fround(value) : value;
    }
  }
}
