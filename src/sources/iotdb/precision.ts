import { QueryError } from '../../diagnostics/errors.ts';
import type { StoreContext } from '../../store/store.ts';
import type { TimeRange } from '../../time/time-range.ts';
import { BriefCache } from './brief-cache.ts';
import { DEFAULT_ROW_LIMIT, type IotdbClient } from './client.ts';
import { StatementRefused } from './failures.ts';

export const TIME_PRECISIONS = ['ms', 'us', 'ns'] as const;
export type TimePrecision = (typeof TIME_PRECISIONS)[number];

const TICKS_PER_MS: Readonly<Record<string, number>> = { ms: 1, us: 1000, ns: 1_000_000 };
export const LAST_TICK = 2n ** 63n - 1n;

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
    if (ticks > LAST_TICK) {
      return LAST_TICK;
    }
    return ticks < -LAST_TICK ? -LAST_TICK : ticks;
  }

  /** The conditions that keep a statement inside a range that is not empty. */
  conditionsFor({ start, end }: TimeRange, time = 'time'): string[] {
    return [
      ...(Number.isFinite(start) ? [`${time} >= ${this.toTicks(start)}`] : []),
      ...(Number.isFinite(end) ? [`${time} < ${this.toTicks(end)}`] : []),
    ];
  }
}

const ASSUMED =
  'The IoTDB account may not ask how finely the server counts time, so milliseconds are assumed. ' +
  'Set the time precision in the settings ("timePrecision", --time-precision) to confirm or change that.';

/** Finds out how finely a server counts time, unless the settings say so. */
export class PrecisionFinder {
  private readonly client: IotdbClient;
  private readonly given: TimePrecision | undefined;
  private readonly answers = new BriefCache<string>(2);

  constructor(client: IotdbClient, given?: TimePrecision) {
    this.client = client;
    this.given = given;
  }

  async find(context: StoreContext): Promise<Precision> {
    const unit = this.given ?? (await this.ask(context));
    if (unit === undefined) {
      context.notify({ severity: 'warning', text: ASSUMED });
    }
    return new Precision(unit ?? 'ms');
  }

  /** What the server itself says, if it will say. */
  async ask({ budget, now }: StoreContext): Promise<string | undefined> {
    const columnsOf = (sql: string): Promise<ReadonlyArray<readonly unknown[]>> =>
      this.client.query(sql, DEFAULT_ROW_LIMIT, budget).then(({ columns }) => columns, nothingIfRefused);
    const [unit] = await this.answers.get('', now, async () => {
      const [names = [], values] = await columnsOf('show variables');
      if (names.includes('TimestampPrecision')) {
        return [String(values[names.indexOf('TimestampPrecision')])];
      }
      // Newer servers show their variables only to administrators, but their clock to anyone.
      const [[ticks] = []] = await columnsOf('show current_timestamp');
      return TIME_PRECISIONS.filter((one) => /^\d{13}$/.test((Number(ticks) / TICKS_PER_MS[one]).toFixed(0)));
    });
    return unit;
  }
}

function nothingIfRefused(error: unknown): [] {
  if (error instanceof StatementRefused) {
    return [];
  }
  throw error;
}
