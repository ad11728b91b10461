import type { Groups } from '../../engine/evaluation/groups.ts';

export type Windows = Pick<Groups, 'starts' | 'ends'>;

/** The windows from index `from` up to, and without, `to`, which one GROUP BY of the server can give. */
export interface WindowRun {
  readonly from: number;
  readonly to: number;
  readonly length: number;
  readonly step: number;
}

/**
 * Cuts overlapping windows into stretches that do not overlap. The server slides a window by subtracting what leaves
 * it, which loses digits and never gets rid of a NaN.
 */
export function panesOf(windows: Windows): Windows {
  const { starts, ends } = windows;
  if (starts.every((start, i) => i === 0 || start >= ends[i - 1])) {
    return windows;
  }
  const edges = Float64Array.from(new Set([...starts, ...ends])).sort();
  return { starts: edges.subarray(0, -1), ends: edges.subarray(1) };
}

/** The server is never asked about calendars or zones: months, and days on which the clocks change, begin new runs. */
export function windowRuns({ starts, ends }: Windows): WindowRun[] {
  const runs: WindowRun[] = [];
  const lastEnd = ends[ends.length - 1];
  for (let from = 0, to = 1; from < starts.length; from = to++) {
    const length = ends[from] - starts[from];
    const step = to < starts.length ? starts[to] - starts[from] : length;
    while (starts[to] === starts[to - 1] + step && ends[to] === Math.min(starts[to] + length, lastEnd)) {
      to++;
    }
    runs.push({ from, to, length, step: to - from > 1 ? step : length });
  }
  return runs;
}
