import { copyMasked, maskWithin, selectionOf } from '../../kernels/masks.ts';
import { markDepartures } from '../../kernels/sequences.ts';
import type { Budget } from '../../limits/budget.ts';
import { indexAtOrAfter } from '../../series/series.ts';
import type { Groups } from './groups.ts';
import type { CellIntervals } from './time-weighting.ts';

const NULL_CODE = -1;

/** The periods during which the key of GROUP BY VALUE keeps one value. Each lasts until the row that has another. */
export class ValueRuns {
  private readonly starts: number[] = [];
  private readonly codes: number[] = [];

  /** Takes the next rows, with the key's code in each, or NaN where it is null. */
  add(rows: Float64Array, codes: Float64Array): void {
    const known = new Float64Array(codes.length).fill(NULL_CODE);
    copyMasked(maskWithin(codes, 0, Infinity), codes, known);
    for (const row of selectionOf(markDepartures(known, 0))) {
      if (known[row] !== this.codes.at(-1)) {
        this.starts.push(rows[row]);
        this.codes.push(known[row]);
      }
    }
  }

  /** The runs, cut at the edges of the windows. */
  cut(windows: Groups | undefined, budget: Budget): CellIntervals {
    const { starts, ends } = windows ?? { starts: Float64Array.of(-Infinity), ends: Float64Array.of(Infinity) };
    const runStarts = Float64Array.from(this.starts);
    const pieces: Array<{ start: number; end: number; cell: number }> = [];
    starts.forEach((windowStart, window) => {
      const first = Math.max(0, indexAtOrAfter(runStarts, windowStart + 1) - 1);
      const end = indexAtOrAfter(runStarts, ends[window]);
      budget.reservePoints(Math.max(0, end - first));
      for (let run = first; run < end; run++) {
        if (this.codes[run] !== NULL_CODE) {
          pieces.push({
            start: Math.max(windowStart, runStarts[run]),
            end: Math.min(ends[window], runStarts[run + 1] ?? Infinity),
            cell: this.codes[run] * starts.length + window,
          });
        }
      }
    });
    pieces.sort((a, b) => a.start - b.start);
    return {
      starts: Float64Array.from(pieces, ({ start }) => start),
      ends: Float64Array.from(pieces, ({ end }) => end),
      cells: Int32Array.from(pieces, ({ cell }) => cell),
    };
  }
}
