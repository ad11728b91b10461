import type { QueryContext } from '../engine/context.ts';
import type { Result } from '../engine/result.ts';
import { runStatement } from '../engine/statements/run.ts';
import { parseStatement } from '../language/parse.ts';
import type { Notice } from '../diagnostics/errors.ts';
import type { IotdbClient } from '../sources/iotdb/client.ts';
import { applyFilters, describeFilter } from './ad-hoc-filters.ts';
import type { Frame, FrameMeta } from './frame.ts';
import { framesOf } from './frames/frames.ts';
import { StreamingDownsampler } from './frames/reduction.ts';
import { Notices } from './notices.ts';
import { runOnServer } from './on-server.ts';
import type { QueryRequest } from './request.ts';
import type { SavedQuery } from './saved-query.ts';
import { timeShiftMs } from './time-shift.ts';

/** Runs a panel's or a rule's query. The first frame carries the notices, the statistics and the executed statement. */
export async function respond(request: QueryRequest, base: QueryContext, server?: IotdbClient): Promise<Frame[]> {
  const { query, purpose, maxDataPoints, intervalMs } = request;
  const notices = new Notices();
  const shiftMs = timeShiftMs(query.timeShift, { ...base, now: request.to });
  const range = { start: Math.ceil(request.from) - shiftMs, end: Math.floor(request.to) + 1 - shiftMs };
  const isDrawn = purpose === 'panel' && query.format !== 'table' && !query.allPoints;
  const pixels = isDrawn && maxDataPoints && maxDataPoints >= 1 ? Math.floor(maxDataPoints) : undefined;
  const { ignoreRange } = query;
  const downsampler = pixels && !ignoreRange ? new StreamingDownsampler(range, pixels) : undefined;
  const context = {
    ...base,
    now: base.now - shiftMs,
    range,
    ignoreRange,
    intervalMs: Math.max(1, Math.round(intervalMs)),
    pixels,
    downsampler,
    notify: notices.add,
  };

  if (query.onServer && query.filters?.length) {
    notices.add({ severity: 'warning', text: 'Ad hoc filters do not apply to a statement that runs on the server.' });
  }
  const result = await (query.onServer ? runOnServer(query.sql, server, context) : runHere(query, context));
  const presentation = {
    pixels,
    visible: ignoreRange ? undefined : range,
    shiftMs,
    droppedEarly: downsampler?.dropped,
  };
  const [first, ...others] = framesOf(result, request, presentation, context);

  const returned = others.reduce((sum, { length }) => sum + length, first.length);
  return [{ ...first, meta: { ...first.meta, ...report(result, returned, notices.list()) } }, ...others];
}

async function runHere({ sql, filters = [] }: SavedQuery, context: QueryContext): Promise<Result> {
  const parsed = parseStatement(sql, context.budget.limits);
  const { statement, keepsDevice } = await applyFilters(parsed, filters, context);
  const result = await runStatement(statement, { ...context, keepsDevice });
  const onDevices = keepsDevice ? filters.filter(({ key }) => key === 'device') : [];
  const comments = onDevices.map((filter) => `-- ${describeFilter(filter).replace(/\s+/g, ' ')}`);
  return { ...result, executed: [result.executed, ...comments].join('\n') };
}

function report({ statistics, executed }: Result, returned: number, notices: readonly Notice[]): FrameMeta {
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
