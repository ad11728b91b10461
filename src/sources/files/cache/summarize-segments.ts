// Summarises windows at the coarsest resolution that will do: a segment that lies in one window by its own summary, a
// block that does by its entry in the index, and only the blocks that a window's edge cuts by their points.
import type { CacheFolder } from '../../../host/cache-folder.ts';
import { findCutBlocks, summarizeBlocks, summarizeWhole } from '../../../kernels/segments.ts';
import {
  clipWindows,
  emptySummaries,
  SUMMARY,
  summarizePoints,
  type Windows,
  type WindowSummaries,
} from '../../../kernels/summaries.ts';
import { sliceTime } from '../../../series/series.ts';
import { extentOf, spanOf, type TimeRange } from '../../../time/time-range.ts';
import { concatBytes } from '../bytes/byte-stream.ts';
import { blocksRange, fetchRanges, indexRange, type SegmentRange } from './fetch-blocks.ts';
import { partitionSegments } from './partition.ts';
import { type ReadContext, readSegments, type SegmentedSeries } from './read-segments.ts';
import { type CachedSegment, DamagedPack, isCached, ROW, type Segment, segmentsIn } from './segment.ts';

export interface SummaryContext<S extends SegmentedSeries> extends ReadContext<S> {
  readonly partPoints: number;
  /** Called between parts. It may throw. */
  checkpoint(): void;
}

/** A range in which only one cached segment has points, or else one whose points have to be read. */
interface Span extends TimeRange {
  readonly only?: CachedSegment;
}

interface Task {
  readonly segment: CachedSegment;
  readonly windows: WindowSummaries;
}

/** A summary of the series' points for each window. There must be at least one window. */
export async function summarizeSegments<S extends SegmentedSeries>(
  series: S,
  windows: Windows,
  context: SummaryContext<S>
): Promise<Float64Array> {
  const all = emptySummaries(windows);
  const range = { start: all.starts[0], end: all.ends[all.ends.length - 1] };
  const segments = segmentsIn(series.segments, range);
  let tasks: Task[] = [];
  let points = 0;
  const runTasks = async (): Promise<void> => {
    context.checkpoint();
    await summarizeCached(tasks, context.cache);
    tasks = [];
    points = 0;
  };
  for (const { start, end, only } of spansOf(segments)) {
    if (only) {
      tasks.push({ segment: only, windows: clipWindows(all, start, end) });
      points += only.count;
    }
    if (!only || points >= context.partPoints) {
      await runTasks();
    }
    const toRead = { start: Math.max(start, range.start), end: Math.min(end, range.end) };
    for (const part of only ? [] : partitionSegments(segments, toRead, context.partPoints)) {
      context.checkpoint();
      const [{ times, values }] = await readSegments([series], part, context);
      summarizePoints(times, values, all);
    }
  }
  await runTasks();
  return all.summaries;
}

/** From the first point inside the range to just after the last. Only segments that the range cuts are read. */
export async function extentOfSegments(
  segments: readonly Segment[],
  range: TimeRange,
  cache: CacheFolder
): Promise<TimeRange | undefined> {
  const spans: Array<TimeRange | undefined> = [];
  const tasks: Task[] = [];
  for (const segment of segmentsIn(segments, range)) {
    if (range.start <= segment.start && segment.end <= range.end) {
      spans.push(segment);
    } else if (isCached(segment)) {
      const window = { starts: Float64Array.of(range.start), ends: Float64Array.of(range.end) };
      tasks.push({ segment, windows: emptySummaries(window) });
    } else {
      spans.push(extentOf(sliceTime(segment.points, range).times));
    }
  }
  await summarizeCached(tasks, cache);
  for (const { summaries } of tasks.map(({ windows }) => windows)) {
    if (summaries[SUMMARY.count] > 0) {
      spans.push({ start: summaries[SUMMARY.firstTime], end: summaries[SUMMARY.lastTime] + 1 });
    }
  }
  return spanOf(spans);
}

/** The spans that hold all the segments' points, in ascending time. */
function spansOf(segments: readonly Segment[]): Span[] {
  const spans: Span[] = [];
  let done = -Infinity;
  const advance = (end: number, segment?: Segment): void => {
    if (end <= done) {
      return;
    }
    const only = segment && isCached(segment) ? segment : undefined;
    const last = spans.at(-1);
    if (!only && last && !last.only) {
      spans[spans.length - 1] = { start: last.start, end };
    } else {
      spans.push({ start: done, end, only });
    }
    done = end;
  };
  let furthest: Segment | undefined;
  for (const segment of segments.slice().sort((a, b) => a.start - b.start)) {
    if (furthest) {
      advance(Math.min(furthest.end, segment.start), furthest);
    }
    done = Math.max(done, segment.start);
    if (furthest) {
      advance(Math.min(furthest.end, segment.end));
    }
    if (!furthest || segment.end > furthest.end) {
      furthest = segment;
    }
  }
  if (furthest) {
    advance(furthest.end, furthest);
  }
  return spans;
}

/** Tasks that share a window must be in ascending time. */
async function summarizeCached(all: readonly Task[], cache: CacheFolder): Promise<void> {
  const tasks = all.filter(({ windows }) => windows.starts.length > 0);
  const cutTasks = tasks.filter((task) => !liesInOneWindow(task));
  const indexes = await fetchRanges(
    cache,
    cutTasks.map(({ segment }) => indexRange(segment))
  );
  const ranges: SegmentRange[] = [];
  const firstRanges = cutTasks.map(({ segment, windows }, i) => {
    const first = ranges.length;
    const runs = findCutBlocks(indexes[i], windows);
    for (let at = 0, { length } = runs; at < length; at += 2) {
      ranges.push(blocksRange(segment, runs[at], runs[at + 1] - runs[at]));
    }
    return first;
  });
  const blocks = await fetchRanges(cache, ranges);
  let next = 0;
  for (const task of tasks) {
    const { segment, windows } = task;
    if (task !== cutTasks[next]) {
      summarizeWhole(segment.row, windows);
      continue;
    }
    const cut = concatBytes(blocks.slice(firstRanges[next], firstRanges[next + 1]));
    if (!summarizeBlocks(indexes[next], cut, segment.row[ROW.blockPoints], windows)) {
      throw new DamagedPack(segment);
    }
    next++;
  }
}

function liesInOneWindow({ segment, windows }: Task): boolean {
  return windows.starts[0] <= segment.start && segment.end <= windows.ends[0];
}
