// Answers from a store's summaries what needs no single points: simple aggregates of a stored series, and its drawing.
import type { PartialName, Partials } from '../../functions/framework/decomposition.ts';
import { applyBinary, progression, scale } from '../../kernels/elementwise.ts';
import { maskWithin, selectionOf } from '../../kernels/masks.ts';
import { SUMMARY, SUMMARY_FIELDS, type Windows } from '../../kernels/summaries.ts';
import { indexAtOrAfter, type Series } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { overlapOf, type TimeRange } from '../../time/time-range.ts';
import type { Downsampler, QueryContext } from '../context.ts';
import {
  type BoundAggregate,
  type BoundExpression,
  type BoundSeries,
  subexpressionsOf,
} from '../plan/bound-expression.ts';
import type { PushdownRequest } from '../pushdown.ts';
import { TIMELESS } from './aggregation.ts';
import type { Results } from './groups.ts';

const FIELDS: Partial<Record<PartialName, number>> = {
  count: SUMMARY.count,
  sum: SUMMARY.sum,
  min_value: SUMMARY.min,
  max_value: SUMMARY.max,
  min_time: SUMMARY.firstTime,
  max_time: SUMMARY.lastTime,
  first_value: SUMMARY.first,
  last_value: SUMMARY.last,
};

export async function answerFromSummaries(request: PushdownRequest, context: QueryContext): Promise<Results> {
  const { plan, branches, range, pixels } = request;
  const { store, downsampler } = context;
  const results = new Map<BoundExpression, Series>();
  const isAggregated = plan.shape === 'aggregates';
  const windows = isAggregated
    ? (request.windows ?? wholeRange(range))
    : pixels && downsampler && pixelsIn(range, downsampler);
  if (!store.summarize || !windows || windows.starts.length === 0 || overlap(windows)) {
    return results;
  }
  const clipped = clip(windows, range);
  const known = new Map<string, Float64Array | undefined>();
  const summariesOf = async ({ info }: BoundSeries): Promise<Float64Array | undefined> => {
    if (!known.has(info.id)) {
      known.set(info.id, await store.summarize?.(info, clipped, context));
    }
    return known.get(info.id);
  };
  for (const { exprs } of branches.filter(({ filter }) => !filter)) {
    // A downsampled series is only good for drawing, so nothing may be computed from it.
    const operands = new Set(subexpressionsOf(exprs).flatMap(({ inputs }) => inputs));
    for (const expr of new Set(exprs)) {
      const isDrawn = expr.kind === 'series' && !operands.has(expr);
      const source = isDrawn ? expr : summarizedSeriesOf(expr);
      const summaries = source && (await summariesOf(source));
      const series =
        expr.kind === 'aggregate'
          ? summaries && aggregateOf(expr, summaries, request.windows?.starts ?? TIMELESS)
          : summaries && downsampler && cornersOf(expr, summaries, downsampler);
      if (series) {
        results.set(expr, series);
      }
    }
  }
  return results;
}

/** The stored series of an aggregate that follows from its summaries. */
function summarizedSeriesOf(expr: BoundExpression): BoundSeries | undefined {
  const isSummarized = expr.kind === 'aggregate' && expr.record.decomposition?.partials.every((name) => name in FIELDS);
  const [input] = expr.inputs;
  return isSummarized && expr.inputs.length === 1 && expr.pool.length === 1 && input.kind === 'series'
    ? input
    : undefined;
}

function aggregateOf(
  { type, record: { decomposition } }: BoundAggregate,
  summaries: Float64Array,
  times: Float64Array
): Series {
  const names = ['count', ...(decomposition?.partials ?? [])] as const;
  const builder = new SeriesBuilder(type, times.length);
  times.forEach((time, window) => {
    const first = window * SUMMARY_FIELDS;
    const partials: { -readonly [Name in PartialName]?: Partials[Name] } = {};
    for (const name of names) {
      partials[name] = summaries[first + (FIELDS[name] ?? NaN)];
    }
    const value = partials.count ? decomposition?.merge([partials]) : decomposition?.ofNothing;
    if (value !== null && value !== undefined) {
      builder.add(time, value);
    }
  });
  return builder.build();
}

/** Each pixel's first, last, lowest and highest point and its first NaN, unless the series is short enough to stay whole. */
function cornersOf({ type }: BoundExpression, summaries: Float64Array, downsampler: Downsampler): Series | undefined {
  const times: number[] = [];
  const values: number[] = [];
  let count = 0;
  for (let at = 0; at < summaries.length; at += SUMMARY_FIELDS) {
    const lowestFirst = summaries[at + SUMMARY.minTime] < summaries[at + SUMMARY.maxTime];
    const fields = [
      SUMMARY.firstTime,
      lowestFirst ? SUMMARY.minTime : SUMMARY.maxTime,
      lowestFirst ? SUMMARY.maxTime : SUMMARY.minTime,
      SUMMARY.lastTime,
    ];
    const nanTime = summaries[at + SUMMARY.nanTime];
    count += summaries[at + SUMMARY.count];
    for (const field of summaries[at + SUMMARY.count] > 0 ? fields : []) {
      const time = summaries[at + field];
      const previous = times[times.length - 1] ?? -Infinity;
      if (nanTime > previous && nanTime < time) {
        times.push(nanTime);
        values.push(NaN);
      }
      if (time > previous) {
        times.push(time);
        values.push(summaries[at + field + 1]);
      }
    }
  }
  if (count <= downsampler.keptWhole) {
    return undefined;
  }
  downsampler.countDropped(count - times.length);
  return { type, times: Float64Array.from(times), values: Float64Array.from(values) };
}

function wholeRange({ start, end }: TimeRange): Windows {
  return { starts: Float64Array.of(start), ends: Float64Array.of(end) };
}

/** The pixels that the range reaches into. */
function pixelsIn(range: TimeRange, { visible, pixelWidth }: Downsampler): Windows {
  const { start, end } = overlapOf(visible, range);
  const first = start - ((start - visible.start) % pixelWidth);
  const starts = progression(Math.max(0, Math.ceil((end - first) / pixelWidth)), first, pixelWidth);
  return { starts, ends: scale(starts, { offset: pixelWidth }) };
}

function overlap({ starts, ends }: Windows): boolean {
  return selectionOf(maskWithin(applyBinary('testLess', starts.subarray(1), ends.subarray(0, -1)), 1, 1)).length > 0;
}

function clip({ starts, ends }: Windows, { start, end }: TimeRange): Windows {
  const within = (times: Float64Array): Float64Array => {
    const clipped = times.slice();
    return clipped.fill(start, 0, indexAtOrAfter(times, start)).fill(end, indexAtOrAfter(times, end));
  };
  return { starts: within(starts), ends: within(ends) };
}
