import type { Budget } from '../../limits/budget.ts';
import { DAY } from '../../time/calendar.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits } from '../../limits/limits.ts';
import type { Path } from '../../paths/path.ts';
import { PathTree } from '../../store/path-tree.ts';
import type { Pattern } from '../../paths/pattern.ts';
import type { Series } from '../../series/series.ts';
import { type ChildNode, describeSeries, type SeriesInfo, type Store, type StoreContext } from '../../store/store.ts';
import { ALL_TIME, spanOf, type TimeRange } from '../../time/time-range.ts';
import type { Device, Sensor } from './device.ts';
import { MANUAL_DEVICES } from './manual-devices.ts';
import { meter } from './meter.ts';
import { pump } from './pump.ts';
import { RecentReadings } from './recent-readings.ts';
import { countTicks, extentOfSamples, sample, sampleTimes } from './sampling.ts';
import { TANK } from './tank.ts';
import { turbine } from './turbine.ts';
import { WEATHER_STATION } from './weather.ts';

/** Making a point takes far longer than reading one, so a read may make only this part of the "points" limit. */
const SHARE_OF_POINTS_LIMIT = 1 / 5;

const NO_START =
  'The time range has no start, so the demo plant gives its last 24 hours. For more, add a start such as WHERE time >= now() - 7d.';

interface Source {
  readonly device: Device;
  readonly sensor: Sensor;
}

/**
 * A small plant whose readings are computed from path and time, for any range from 1970 up to now. Nobody who leaves
 * out the start of a range wants all those decades, so such a range stands for its last 24 hours, and a notice says so.
 */
export class DemoStore implements Store {
  private readonly tree = new PathTree();
  private readonly sources = new Map<string, Source>();
  private readonly recent = new RecentReadings();

  constructor() {
    const plant = [pump(1), pump(2), pump(3), turbine(1), turbine(2), meter(1), meter(2), TANK, WEATHER_STATION];
    for (const device of [...plant, ...MANUAL_DEVICES]) {
      for (const [name, sensor] of Object.entries(device.sensors)) {
        const info = describeSeries([...device.path, name], sensor.type, sensor.unit);
        this.tree.add(info);
        this.sources.set(info.id, { device, sensor });
      }
    }
  }

  async match(pattern: Pattern): Promise<readonly SeriesInfo[]> {
    return this.tree.match(pattern);
  }

  async children(parent: Path): Promise<readonly ChildNode[]> {
    return this.tree.children(parent);
  }

  async read(series: readonly SeriesInfo[], range: TimeRange, context: StoreContext): Promise<readonly Series[]> {
    if (series.length === 0) {
      return [];
    }
    if (range.start === -Infinity) {
      context.notify({ severity: 'info', text: NO_START });
    }
    const covered = coveredPart(range, context.now);
    const sources = series.map((info) => this.sourceOf(info));
    const points = sources.reduce((sum, { sensor }) => sum + countTicks(sensor.interval, covered), 0);
    reserve(points, context.budget);

    // Devices that are never down share their times with each other too.
    const clocks = new Map<string, Float64Array>();
    return sources.map(({ device, sensor }) => {
      const clock = `${sensor.interval} ${device.outages?.seed}`;
      const known = this.recent.within(sensor, covered);
      const times = clocks.get(clock) ?? sampleTimes(device, sensor.interval, covered, known.times);
      clocks.set(clock, times);
      const readings = sample(sensor, times, known, context.budget);
      this.recent.remember(sensor, readings);
      return readings;
    });
  }

  async extent(
    series: readonly SeriesInfo[],
    context: StoreContext,
    within?: TimeRange
  ): Promise<TimeRange | undefined> {
    const covered = coveredPart(within ?? { ...ALL_TIME, start: 0 }, context.now);
    const sources = series.map((info) => this.sourceOf(info));
    return spanOf(sources.map(({ device, sensor }) => extentOfSamples(device, sensor.interval, covered)));
  }

  private sourceOf({ id }: SeriesInfo): Source {
    const source = this.sources.get(id);
    if (!source) {
      throw new QueryError('source', `The demo plant has no series ${id}.`);
    }
    return source;
  }
}

function coveredPart(range: TimeRange, now: number): TimeRange {
  const end = Math.min(range.end, now + 1);
  const start = range.start === -Infinity ? end - DAY : range.start;
  return { start: Math.max(0, start), end };
}

function reserve(points: number, budget: Budget): void {
  budget.reservePoints(points);
  const most = budget.limits.points * SHARE_OF_POINTS_LIMIT;
  if (points > most) {
    throw new QueryError(
      'limit',
      `The demo plant would have to compute ${groupDigits(points)} points, and stops at ${groupDigits(most)}, a fifth of ` +
        'the "points" limit. Narrow the time range, select fewer series, or raise the limit.'
    );
  }
}
