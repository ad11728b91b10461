import { QueryError } from '../../diagnostics/errors.ts';
import type { Host } from '../../host/host.ts';
import type { Cancellation } from '../../limits/budget.ts';
import type { Path } from '../../paths/path.ts';
import { exactPattern, type Pattern, stepMatches } from '../../paths/pattern.ts';
import type { Series } from '../../series/series.ts';
import { concatenate } from '../../series/series-builder.ts';
import type { ChildNode, SeriesInfo, Store, StoreContext } from '../../store/store.ts';
import type { TimeRange } from '../../time/time-range.ts';
import type { FolderMethod, FolderMethods, FolderReply } from './protocol.ts';
import { fromBytes, toJson } from './wire.ts';

/** Posts a request to the backend. It gives nothing if the server has no data folder. */
export type FolderTransport = (json: string, cancellation?: Cancellation) => Promise<Uint8Array | undefined>;

const ABSENCE_MS = 10_000;

/** The backend's data folder, as a browser sees it. No file is downloaded, only the points that are asked for. */
export class RemoteFolder implements Store {
  private readonly transport: FolderTransport;
  private readonly host: Host;
  private readonly own = new WeakSet<SeriesInfo>();
  /** The names under `root` that the folder has been seen to hold. */
  private readonly branches = new Set<string>();
  /** A server that has no folder is not asked again before this time. */
  private absentUntil = 0;

  constructor(transport: FolderTransport, host: Host) {
    this.transport = transport;
    this.host = host;
  }

  /** The series must be the very record that `match` gave. */
  holds(series: SeriesInfo): boolean {
    return this.own.has(series);
  }

  async match(pattern: Pattern, context: StoreContext): Promise<readonly SeriesInfo[]> {
    const found =
      (await this.call('match', { pattern }, context).catch((error) => this.passOver(error, pattern, context))) ?? [];
    for (const info of found) {
      this.own.add(info);
      this.branches.add(info.path[1]);
    }
    return found;
  }

  async children(parent: Path, context: StoreContext): Promise<readonly ChildNode[]> {
    return (
      (await this.call('children', { parent }, context).catch((error) =>
        this.passOver(error, exactPattern(parent), context)
      )) ?? []
    );
  }

  extent(series: readonly SeriesInfo[], context: StoreContext, within?: TimeRange): Promise<TimeRange | undefined> {
    return this.call('extent', { series, within }, context);
  }

  /** A long range comes in parts, so that the backend never holds it whole. */
  async read(series: readonly SeriesInfo[], range: TimeRange, context: StoreContext): Promise<readonly Series[]> {
    const parts: Array<readonly Series[]> = [];
    for (const part of (await this.call('partition', { series, range }, context)) ?? []) {
      const points = (await this.call('read', { series, range: part }, context)) ?? [];
      context.budget.reservePoints(points.reduce((sum, { times }) => sum + times.length, 0));
      context.budget.checkpoint();
      parts.push(points);
    }
    return series.map(({ type }, index) =>
      concatenate(
        type,
        parts.map((points) => points[index])
      )
    );
  }

  /** Gives nothing if the server has no data folder. */
  async call<M extends FolderMethod>(
    method: M,
    request: Parameters<FolderMethods[M]>[0],
    context?: Pick<StoreContext, 'budget' | 'notify'>
  ): Promise<ReturnType<FolderMethods[M]> | undefined> {
    if (this.host.now() < this.absentUntil) {
      return undefined;
    }
    const bytes = await this.transport(toJson({ ...request, method }), context?.budget.cancellation).catch(
      explainOutage
    );
    this.absentUntil = bytes ? 0 : this.host.now() + ABSENCE_MS;
    const reply = bytes && fromBytes<FolderReply<ReturnType<FolderMethods[M]>>>(bytes, this.host);
    if (bytes && !reply) {
      throw new QueryError('source', "The backend's reply was cut or changed on its way. Try again.");
    }
    reply?.notices.forEach((notice) => context?.notify(notice));
    if (reply?.error) {
      throw new QueryError(reply.error.kind, reply.error.message, reply.error);
    }
    return reply?.result;
  }

  /** While the backend is out of reach, statements on the other sources still run. */
  private passOver(error: unknown, [, top]: Pattern, context: StoreContext): undefined {
    if (!(error instanceof FolderUnreachable) || [...this.branches].some((name) => top && stepMatches(top, name))) {
      throw error;
    }
    context.notify({ severity: 'warning', text: error.message });
    return undefined;
  }
}

class FolderUnreachable extends QueryError {}

function explainOutage(error: unknown): never {
  const isOutage = error instanceof QueryError && error.kind === 'source';
  throw isOutage ? new FolderUnreachable('source', `The data folder cannot be reached. ${error.message}`) : error;
}
