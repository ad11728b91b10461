import type { TimeRange } from '../../../time/time-range.ts';
import { type Segment, segmentsIn } from './segment.ts';

/** Splits a range into consecutive parts of about `partPoints` points, taking each segment's to be evenly spread. */
export function partitionSegments(segments: readonly Segment[], range: TimeRange, partPoints: number): TimeRange[] {
  const changes = new Map<number, number>();
  const change = (time: number, by: number): void => void changes.set(time, (changes.get(time) ?? 0) + by);
  for (const { start, end, count } of segmentsIn(segments, range)) {
    change(Math.max(start, range.start), count / (end - start));
    change(Math.min(end, range.end), -count / (end - start));
  }
  const times = Float64Array.from(changes.keys()).sort();
  const cuts: number[] = [];
  let density = 0;
  let points = 0;
  for (let i = 0; i + 1 < times.length; i++) {
    density += changes.get(times[i]) ?? 0;
    const length = times[i + 1] - times[i];
    const more = density * length;
    // A cut between segments is better than one through them, which has their edge blocks decoded twice.
    if (points > 0 && points + more > partPoints) {
      cuts.push(times[i]);
      points = 0;
    }
    const parts = Math.min(length, Math.ceil(more / partPoints));
    for (let part = 1; part < parts; part++) {
      cuts.push(times[i] + Math.floor((length * part) / parts));
    }
    points += more / Math.max(1, parts);
  }
  return [range.start, ...cuts].map((start, i) => ({ start, end: cuts[i] ?? range.end }));
}
