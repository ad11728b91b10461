import { type Path, printPath } from '../../../paths/path.ts';
import { type Pattern, printPattern, stepMatches } from '../../../paths/pattern.ts';
import { emptySeries, type Series } from '../../../series/series.ts';
import type { ChildNode, SeriesInfo, StoreContext } from '../../../store/store.ts';
import { ALL_TIME, spanOf, type TimeRange } from '../../../time/time-range.ts';
import type { RemoteStore } from '../../union-store.ts';
import { batchesOf, mapConcurrently } from '../batches.ts';
import { BriefCache, isFresh } from '../brief-cache.ts';
import type { IotdbClient } from '../client.ts';
import type { PrecisionFinder } from '../precision.ts';
import type { ServerSeries } from '../server-types.ts';
import { ConnectionError, SchemaChanged } from '../failures.ts';
import { Scan } from './scan.ts';
import { isTreeSeries, listChildren, listSeries } from './schema.ts';
import { operandText, selectText } from './sql.ts';

const CACHED_ITEMS = 250_000;
const SERIES_PER_REQUEST = 100;
const PROBE_PATIENCE_MS = 3000;

/** The series of an IoTDB server's tree model. Look-ups are remembered briefly, and points not at all. */
export class TreeStore implements RemoteStore {
  readonly client: IotdbClient;
  private readonly precision: PrecisionFinder;
  private readonly matches = new BriefCache<SeriesInfo>(CACHED_ITEMS);
  private readonly childLists = new BriefCache<ChildNode>(CACHED_ITEMS);
  /** The names under `root` when the server last answered, however long ago. */
  private branches = new Set<string>();
  private slowFailure: { readonly error: ConnectionError; readonly at: number } | undefined;

  constructor(client: IotdbClient, precision: PrecisionFinder) {
    this.client = client;
    this.precision = precision;
  }

  async match(pattern: Pattern, { budget, now }: StoreContext): Promise<readonly SeriesInfo[]> {
    return this.matches.get(printPattern(pattern), now, async () => {
      const found = await listSeries(this.client, pattern, budget);
      found.forEach(({ path }) => this.branches.add(path[1]));
      this.slowFailure = undefined;
      return found;
    });
  }

  async children(parent: Path, context: StoreContext): Promise<readonly ChildNode[]> {
    return parent.length === 0 ? [{ name: 'root', hasChildren: true }] : this.childrenOf(parent, context);
  }

  /** With a `condition`, in the server's language, it reads only the points that pass it. */
  async read(
    series: readonly SeriesInfo[],
    range: TimeRange,
    context: StoreContext,
    condition?: string
  ): Promise<readonly Series[]> {
    if (!(range.start < range.end)) {
      return series.map(({ type }) => emptySeries(type));
    }
    const scan = new Scan(this.client, await this.precision.find(context), context);
    const byId = new Map<string, Series>();
    await mapConcurrently(distinctBatches(series), async (columns) => {
      const read = await scan.read({ columns, range, condition }).catch((error) => this.forgetOn(error));
      read.forEach((points, i) => byId.set(columns[i].id, points));
    });
    return series.flatMap(({ id }) => byId.get(id) ?? []);
  }

  async extent(
    series: readonly SeriesInfo[],
    context: StoreContext,
    within = ALL_TIME
  ): Promise<TimeRange | undefined> {
    if (!(within.start < within.end)) {
      return undefined;
    }
    const precision = await this.precision.find(context);
    const tables = await mapConcurrently(distinctBatches(series), (batch) => {
      // Asked for one aggregate twice, the server leaves out a column.
      const operands = new Set(batch.map(({ path, aliasOf }) => operandText(aliasOf ?? path)));
      const ends = [...operands].flatMap((operand) => [`min_time(${operand})`, `max_time(${operand})`]);
      return this.client.query(selectText(ends, precision.conditionsFor(within)), 1, context.budget);
    });
    const times = tables
      .flatMap(({ columns }) => columns.flat())
      .flatMap((cell) => (typeof cell === 'number' || typeof cell === 'string' ? precision.toMilliseconds(cell) : []));
    return spanOf(times.map((time) => ({ start: time, end: time + 1 })));
  }

  isKnownToHold(pattern: Pattern): boolean {
    return pattern.length < 2 || [...this.branches].some((name) => stepMatches(pattern[1], name));
  }

  /** A server that hangs is not waited for again at once, so that it does not slow down every other statement. */
  async probe(context: StoreContext): Promise<void> {
    if (this.slowFailure && isFresh(this.slowFailure.at, context.now)) {
      throw this.slowFailure.error;
    }
    try {
      await this.childrenOf(['root'], context, PROBE_PATIENCE_MS);
    } catch (error) {
      if (error instanceof ConnectionError && (error.failure === 'timeout' || error.failure === 'unreachable')) {
        this.slowFailure = { error, at: context.now };
      }
      throw error;
    }
  }

  private childrenOf(parent: Path, { budget, now }: StoreContext, patienceMs?: number): Promise<readonly ChildNode[]> {
    return this.childLists.get(printPath(parent), now, async () => {
      const children = await listChildren(this.client, parent, budget, patienceMs);
      if (parent.length === 1) {
        this.branches = new Set(children.map(({ name }) => name));
      }
      return children;
    });
  }

  private forgetOn(error: unknown): never {
    if (error instanceof SchemaChanged) {
      this.matches.clear();
      this.childLists.clear();
    }
    throw error;
  }
}

function distinctBatches(series: readonly SeriesInfo[]): ServerSeries[][] {
  const byId = new Map(series.filter(isTreeSeries).map((info) => [info.id, info]));
  return batchesOf([...byId.values()], SERIES_PER_REQUEST);
}
