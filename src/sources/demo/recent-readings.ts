import { emptySeries, type Series, sliceTime } from '../../series/series.ts';
import type { TimeRange } from '../../time/time-range.ts';
import type { Sensor } from './device.ts';

const MAX_POINTS = 4_000_000;

/** What was last computed for each sensor. A dashboard's or a rule's next range is mostly the same as its last. */
export class RecentReadings {
  /** The least recently used first. */
  private readonly kept = new Map<Sensor, Series>();
  private points = 0;

  within(sensor: Sensor, range: TimeRange): Series {
    return sliceTime(this.kept.get(sensor) ?? emptySeries(sensor.type), range);
  }

  /** A short look at part of what is kept does not displace it. */
  remember(sensor: Sensor, series: Series): void {
    const { length } = series.times;
    if (length === 0 || length > MAX_POINTS) {
      return;
    }
    const old = this.kept.get(sensor) ?? series;
    const overlaps = old.times[0] <= series.times[length - 1] && series.times[0] <= old.times[old.times.length - 1];
    const newest = overlaps && old.times.length > 2 * length ? old : series;
    this.forget(sensor);
    this.kept.set(sensor, newest);
    this.points += newest.times.length;
    for (const oldest of this.kept.keys()) {
      if (this.points > MAX_POINTS) {
        this.forget(oldest);
      }
    }
  }

  private forget(sensor: Sensor): void {
    this.points -= this.kept.get(sensor)?.times.length ?? 0;
    this.kept.delete(sensor);
  }
}
