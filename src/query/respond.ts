import { type Notice, QueryError } from '../diagnostics/errors.ts';
import type { QueryContext } from '../engine/context.ts';
import type { Result } from '../engine/result.ts';
import type { IotdbServer } from '../sources/iotdb/server.ts';
import { breakAfterMs, timeShiftMs } from './durations.ts';
import type { Frame, FrameMeta } from './frame.ts';
import { MAX_WHOLE_POINTS, StreamingDownsampler } from './frames/downsampling.ts';
import { framesOf } from './frames/frames.ts';
import { Notices } from './notices.ts';
import { runOnServer } from './on-server.ts';
import type { QueryRequest } from './request.ts';
import type { RemoteFolder } from './remote/folder-client.ts';
import { runHere } from './run-here.ts';
import { QUERY_VERSION, type SavedQuery } from './saved-query.ts';

/** What a query may hold in memory on its way to a result that is sent whole: its inputs as well as that result. */
const MAX_POINTS_FOR_WHOLE = 4 * MAX_WHOLE_POINTS;

const LATER_VERSION =
  'This query was saved by a later version of Rootline, and some of its options may not apply. Upgrade the plugin.';

/** The sources that can run a whole statement. */
export interface Remotes {
  readonly server?: IotdbServer;
  readonly folder?: RemoteFolder;
}

interface Run {
  readonly result: Result;
  /** How many points the engine dropped by downsampling. */
  readonly droppedEarly: number;
}

/** Runs a panel's or a rule's query. The first frame carries the notices, the statistics and the executed statement. */
export async function respond(request: QueryRequest, base: QueryContext, sources: Remotes): Promise<Frame[]> {
  const { query, purpose } = request;
  const { ignoreRange } = query;
  const notices = new Notices();
  if ((query.version ?? QUERY_VERSION) > QUERY_VERSION) {
    notices.add({ severity: 'warning', text: LATER_VERSION });
  }
  const shiftMs = timeShiftMs(query.timeShift, { ...base, now: request.to });
  const range = { start: Math.ceil(request.from) - shiftMs, end: Math.floor(request.to) + 1 - shiftMs };
  const intervalMs = Math.max(1, Math.round(request.intervalMs));
  const context: QueryContext = {
    ...base,
    now: base.now - shiftMs,
    range,
    ignoreRange,
    intervalMs,
    notify: notices.add,
  };
  const pixels = pixelsOf(request);
  const presentation = {
    purpose,
    pixels,
    range,
    ignoreRange,
    shiftMs,
    breakAfterMs: breakAfterMs(query.breakAfter, base),
  };

  const downsampler = pixels && !ignoreRange ? new StreamingDownsampler(range, pixels) : undefined;
  const drawn: Run = {
    result: await run(query, { ...context, pixels, downsampler }, sources),
    droppedEarly: downsampler?.dropped ?? 0,
  };
  const { result, droppedEarly } = purpose === 'unknown' ? await wholeIfSmall(drawn, query, context, sources) : drawn;

  const [first, ...others] = framesOf(result, query, { ...presentation, droppedEarly }, context);
  const actionable = notices.list().filter(({ fix, dataRange }) => purpose === 'panel' && (fix ?? dataRange));
  const custom = actionable.length > 0 && { custom: { sql: query.sql, notices: actionable } };
  return [
    { ...first, meta: { ...first.meta, ...report(result, [first, ...others], notices.list()), ...custom } },
    ...others,
  ];
}

/** The width to downsample to, if the series may be downsampled at all. */
function pixelsOf({ query, purpose, maxDataPoints = 0 }: QueryRequest): number | undefined {
  const isDrawn = (purpose === 'panel' || purpose === 'unknown') && query.format !== 'table' && !query.allPoints;
  return isDrawn && maxDataPoints >= 1 ? Math.floor(maxDataPoints) : undefined;
}

/** Runs a query again for every point, if it was downsampled on the way and is small enough to send whole. */
async function wholeIfSmall(drawn: Run, query: SavedQuery, context: QueryContext, sources: Remotes): Promise<Run> {
  const { reduced, pointsRead } = drawn.result.statistics;
  const isWhole = !reduced && drawn.droppedEarly === 0;
  if (isWhole || drawn.droppedEarly > MAX_WHOLE_POINTS || pointsRead > MAX_POINTS_FOR_WHOLE) {
    return drawn;
  }
  try {
    const budget = context.budget.withMaxPoints(MAX_POINTS_FOR_WHOLE);
    return { result: await run(query, { ...context, budget }, sources), droppedEarly: 0 };
  } catch (error) {
    if (error instanceof QueryError && error.kind === 'limit') {
      return drawn;
    }
    throw error;
  }
}

function run(query: SavedQuery, context: QueryContext, sources: Remotes): Promise<Result> {
  if (!query.onServer) {
    return runHere({ ...query, view: query.format === 'table' ? 'table' : 'series' }, context, sources.folder);
  }
  if (query.filters?.length) {
    context.notify({
      severity: 'warning',
      text: 'Ad hoc filters do not apply to a statement that runs on the server.',
    });
  }
  return runOnServer(query.sql, sources.server, context);
}

function report({ statistics, executed }: Result, frames: readonly Frame[], notices: readonly Notice[]): FrameMeta {
  const returned = frames.reduce((sum, { length, meta }) => (meta.dataTopic ? sum : sum + length), 0);
  return {
    executedQueryString: executed,
    ...(notices.length > 0 && { notices: notices.map(({ severity, text }) => ({ severity, text })) }),
    stats: [
      { displayName: 'Series read', value: statistics.seriesRead },
      { displayName: 'Points read', value: statistics.pointsRead },
      { displayName: 'Points returned', value: returned },
    ],
  };
}
