import { DAY, HOUR } from '../../../time/calendar.ts';
import { fromWallTime, toWallTime, type Zone } from '../../../time/zone.ts';
import type { WallTime } from './time-layout.ts';

/** The instant at which a zone's clocks show a time. */
export interface Instant {
  readonly time: number;
  /** If the clocks show that time twice, the milliseconds until they do so again. Otherwise 0. */
  readonly repeatsAfter: number;
  /** The clocks skip that time, so the instant lies as much later as they jump. */
  readonly isSkipped: boolean;
}

/** Turns wall times into instants. It asks the zone only once for each day that lies far from a change of the clocks. */
export class ZoneConverter {
  readonly zone: Zone;
  wasUsed = false;
  private day = { index: NaN, offset: NaN };

  constructor(zone: Zone) {
    this.zone = zone;
  }

  instantOf(wallTime: number): Instant {
    const offset = this.offsetOfDay(wallTime);
    if (!Number.isNaN(offset)) {
      return { time: wallTime - offset, repeatsAfter: 0, isSkipped: false };
    }
    const { zone } = this;
    const time = fromWallTime(wallTime, zone);
    const repeatsAfter = fromWallTime(wallTime, zone, 'second') - time;
    return { time, repeatsAfter, isSkipped: toWallTime(time, zone) !== wallTime };
  }

  /** The zone counts only for a time that has no offset of its own. NaN stays NaN. */
  timeOf({ time, offset }: WallTime): number {
    return Number.isNaN(offset) && !Number.isNaN(time) ? this.instantOf(time).time : time - offset;
  }

  /** The instant of a wall time, or NaN if the clocks change within an hour after it. */
  startOfSteadyHour(wallTime: number): number {
    const first = this.instantOf(wallTime);
    const last = this.instantOf(wallTime + HOUR - 1);
    const isOdd = first.repeatsAfter > 0 || last.repeatsAfter > 0 || first.isSkipped || last.isSkipped;
    return isOdd || last.time - first.time !== HOUR - 1 ? NaN : first.time;
  }

  /** NaN for a day near a change of the clocks. */
  private offsetOfDay(wallTime: number): number {
    const index = Math.floor(wallTime / DAY);
    if (index !== this.day.index) {
      const offset = this.zone.offsetAt((index - 1) * DAY);
      this.day = { index, offset: offset === this.zone.offsetAt((index + 2) * DAY) ? offset : NaN };
      this.wasUsed = true;
    }
    return this.day.offset;
  }
}
