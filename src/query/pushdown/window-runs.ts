import type { Groups } from '../../engine/evaluation/groups.ts';

/** The windows from index `from` up to, and without, `to`, which one GROUP BY of the server can give. */
export interface WindowRun {
  readonly from: number;
  readonly to: number;
  readonly length: number;
  readonly step: number;
}

/**
 * The server is never asked about calendars or zones. Months and the days on which the clocks change are sent as
 * runs of their own. Overlapping windows that the end of the range cuts short stay in their run, as the server cuts
 * them in the same way.
 */
export function windowRuns({ starts, ends }: Groups): WindowRun[] {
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
