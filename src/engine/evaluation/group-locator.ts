import { maskWithin, selectionOf } from '../../kernels/masks.ts';
import type { Ranges } from '../../kernels/ranges.ts';
import { indexAtOrAfter, searchSorted } from '../../kernels/search.ts';
import { differences } from '../../kernels/sequences.ts';
import type { Series } from '../../series/series.ts';
import type { Groups } from './groups.ts';

/** Finds where groups begin and end among some points. Without groups, all points are in one. */
export class GroupLocator {
  readonly count: number;
  private readonly groups: Groups | undefined;
  /**
   * Kernels need ranges whose ends never fall. A sliding window can end before the previous one, where a month is short
   * or the clocks change, so the groups are cut into runs there. These are the indexes at which the runs end.
   */
  private readonly runEnds: number[];

  constructor(groups: Groups | undefined) {
    this.groups = groups;
    this.count = groups?.starts.length ?? 1;
    const falls = groups ? selectionOf(maskWithin(differences(groups.ends), -Infinity, -1)) : [];
    this.runEnds = [...Array.from(falls, (index) => index + 1), this.count];
  }

  /** Visits the groups that reach into the `count` points, with the index of the first group of each visit. */
  forEachRun(points: Series, count: number, visit: (ranges: Ranges, firstGroup: number) => void): void {
    if (!this.groups) {
      visit({ from: Int32Array.of(0), to: Int32Array.of(count) }, 0);
      return;
    }
    const { times } = points;
    const { starts, ends } = this.groups;
    let runStart = 0;
    for (const runEnd of this.runEnds) {
      const first = indexAtOrAfter(ends, times[0] + 1, runStart, runEnd);
      const end = indexAtOrAfter(starts, times[count - 1] + 1, first, runEnd);
      if (first < end) {
        const from = searchSorted(times, starts.subarray(first, end));
        visit({ from, to: searchSorted(times, ends.subarray(first, end)) }, first);
      }
      runStart = runEnd;
    }
  }

  /** A range for every group, empty or not. */
  rangesOfAll(times: Float64Array): Ranges {
    const all = { from: new Int32Array(this.count), to: new Int32Array(this.count) };
    this.forEachRun({ type: 'INT64', times, values: times }, times.length, ({ from, to }, first) => {
      all.from.set(from, first);
      all.to.set(to, first);
    });
    return all;
  }
}
