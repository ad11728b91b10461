import type { Environment } from '../engine/environment.ts';
import type { Result } from '../engine/result.ts';
import { runStatement } from '../engine/run.ts';
import { parseStatement } from '../language/parse.ts';
import type { Notice } from '../series/errors.ts';
import { applyFilters, describeFilter } from './ad-hoc-filters.ts';
import type { Frame, FrameMeta } from './frame.ts';
import { framesOf } from './frames/frames.ts';
import { Notices } from './notices.ts';
import type { QueryRequest } from './request.ts';
import { timeShiftMs } from './time-shift.ts';

/** Runs a panel's or a rule's query. The first frame carries the notices, the statistics and the executed statement. */
export async function respond(request: QueryRequest, base: Environment): Promise<Frame[]> {
  const { query, purpose, maxDataPoints, intervalMs } = request;
  const notices = new Notices();
  const shiftMs = timeShiftMs(query.timeShift, { ...base, now: request.to });
  const range = { start: Math.ceil(request.from) - shiftMs, end: Math.floor(request.to) + 1 - shiftMs };
  const isDrawn = purpose === 'panel' && query.format !== 'table' && !query.allPoints;
  const pixels = isDrawn && maxDataPoints && maxDataPoints >= 1 ? Math.floor(maxDataPoints) : undefined;
  const { ignoreRange } = query;
  const environment = {
    ...base,
    now: base.now - shiftMs,
    range,
    ignoreRange,
    intervalMs: Math.max(1, Math.round(intervalMs)),
    pixels,
    notify: notices.add,
  };

  const parsed = parseStatement(query.sql, base.budget.limits);
  const { statement, keepsDevice } = await applyFilters(parsed, query.filters ?? [], environment);
  const result = await runStatement(statement, { ...environment, keepsDevice });
  const presentation = { pixels, visible: ignoreRange ? undefined : range, shiftMs };
  const [first, ...others] = framesOf(result, request, presentation, environment);

  const onDevices = keepsDevice ? (query.filters ?? []).filter(({ key }) => key === 'device') : [];
  const executed = [
    result.executed,
    ...onDevices.map((filter) => `-- ${describeFilter(filter).replace(/\s+/g, ' ')}`),
  ].join('\n');
  const returned = others.reduce((sum, { length }) => sum + length, first.length);
  return [{ ...first, meta: { ...first.meta, ...report(result, executed, returned, notices.list()) } }, ...others];
}

function report(
  { statistics }: Result,
  executedQueryString: string,
  returned: number,
  notices: readonly Notice[]
): FrameMeta {
  return {
    executedQueryString,
    ...(notices.length > 0 && { notices: notices.map(({ severity, text }) => ({ severity, text })) }),
    stats: [
      { displayName: 'Series read', value: statistics.seriesRead },
      { displayName: 'Points read', value: statistics.pointsRead },
      { displayName: 'Points returned', value: returned },
    ],
  };
}
