import { gather } from '../../kernels/gather.ts';
import { copyMasked, selectionOf } from '../../kernels/masks.ts';
import { type Direction, keepBetterScores } from '../../kernels/ranges.ts';
import { type Column, integerAt, valueAt } from '../../series/column.ts';
import type { DataType } from '../../series/data-type.ts';
import { OutputVector, type Vector } from '../framework/vector.ts';

/**
 * For each group, the value of the point with the highest score so far, or the lowest if the direction is -1. A tie goes
 * to the point that was offered first, and NaN wins only if there is nothing else.
 */
export class BestPoints {
  readonly scores: Float64Array;
  private readonly direction: Direction;
  private readonly chosen: OutputVector;
  private readonly found: Uint8Array;

  constructor(type: DataType, groupCount: number, direction: Direction) {
    this.direction = direction;
    this.scores = new Float64Array(groupCount);
    this.chosen = new OutputVector(type, groupCount);
    this.found = new Uint8Array(groupCount);
  }

  /** Offers each group from `first` on the point at one of the indexes. An index of -1 offers nothing. */
  offer(column: Column, indexes: Int32Array, scores: Float64Array, first: number): void {
    const { chosen, direction } = this;
    const end = first + indexes.length;
    const offered = gather(scores, indexes);
    const best = { scores: this.scores.subarray(first, end), found: this.found.subarray(first, end) };
    const better = keepBetterScores(indexes, offered, direction, best);
    const isScoredByValue = scores === column.values;
    if (!column.dictionary && !column.exact && !chosen.exact) {
      const values = isScoredByValue ? offered : gather(column.values, indexes);
      copyMasked(better, values, chosen.values.subarray(first, end));
      return;
    }
    if (isScoredByValue) {
      // Integers beyond 2^53 can differ where their doubles tie.
      indexes.forEach((index, i) => {
        if (index >= 0 && !better[i]) {
          better[i] = Number(BigInt(direction) * (integerAt(column, index) - integerAt(chosen, first + i)) > 0n);
        }
      });
    }
    selectionOf(better).forEach((i) => chosen.set(first + i, valueAt(column, indexes[i])));
  }

  finish(): Vector & { readonly validity: Uint8Array } {
    const { type, values, dictionary, exact } = this.chosen;
    return { type, values, dictionary, exact, validity: this.found };
  }
}
