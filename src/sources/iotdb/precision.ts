import { QueryError } from '../../diagnostics/errors.ts';
import type { TimeRange } from '../../time/time-range.ts';

const TICKS_PER_MS: Readonly<Record<string, number>> = { ms: 1, us: 1000, ns: 1_000_000 };
const LAST_TICK = 2n ** 63n - 1n;

/** Converts between Rootline's milliseconds and the ticks that a server counts in. */
export class Precision {
  readonly unit: string;
  private readonly ticksPerMs: number;

  constructor(unit: string) {
    if (!Object.hasOwn(TICKS_PER_MS, unit)) {
      throw new QueryError('source', `The IoTDB server counts time in "${unit}". Rootline knows ms, us and ns.`);
    }
    this.unit = unit;
    this.ticksPerMs = TICKS_PER_MS[unit];
  }

  /** Rounds down. */
  toMilliseconds(ticks: number | string): number {
    if (typeof ticks === 'number') {
      const rest = ticks % this.ticksPerMs;
      return (ticks - rest) / this.ticksPerMs - Number(rest < 0);
    }
    const exact = BigInt(ticks);
    const divisor = BigInt(this.ticksPerMs);
    return Number(exact / divisor) - Number(exact % divisor < 0n);
  }

  /** The first tick of a millisecond, or the nearest that the server can hold. */
  toTicks(milliseconds: number): bigint {
    const ticks = BigInt(Math.ceil(milliseconds)) * BigInt(this.ticksPerMs);
    return ticks > LAST_TICK ? LAST_TICK : ticks < -LAST_TICK ? -LAST_TICK : ticks;
  }

  /** The conditions that keep a statement inside a range that is not empty. */
  conditionsFor({ start, end }: TimeRange): string[] {
    return [
      ...(Number.isFinite(start) ? [`time >= ${this.toTicks(start)}`] : []),
      ...(Number.isFinite(end) ? [`time < ${this.toTicks(end)}`] : []),
    ];
  }
}
