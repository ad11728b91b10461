import type { Budget } from '../../limits/budget.ts';
import { Work } from '../framework/work.ts';

export const EMPTY = -1;

/** Dropping a point and leaving a slot empty each cost as much as a move of 100 s. Pairing the two saves both. */
const SAVED_BY_PAIRING = 200_000;
const BYTES_PER_POINT = 16;

const DROP_POINT = 0;
const SKIP_SLOT = 1;
const PAIR = 2;

export interface Grid {
  readonly start: number;
  readonly step: number;
  readonly slots: number;
}

/** For each point, the first and the last slot that it may take. Neither ever decreases. */
interface Band {
  readonly firsts: Int32Array;
  readonly lasts: Int32Array;
}

/**
 * For each slot, the index of its point or EMPTY, in the alignment with the least edit cost. From the end backwards, an
 * exact hit is always taken, and ties go to dropping the point, then to skipping the slot.
 */
export function alignToSlots(times: Float64Array, grid: Grid, budget: Budget): Int32Array {
  const band = bandOf(times, grid);
  const { firsts, lasts } = band;
  const choices = choose(times, grid, band, budget);
  const points = new Int32Array(grid.slots).fill(EMPTY);
  for (let i = times.length - 1, slot = grid.slots - 1, rowEnd = choices.length; i >= 0; i--) {
    const row = rowEnd - 1 - lasts[i];
    const choiceAt = (at: number): number => (at < firsts[i] ? DROP_POINT : choices[row + Math.min(at, lasts[i])]);
    while (choiceAt(slot) === SKIP_SLOT || (slot > lasts[i] && choiceAt(slot) === PAIR)) {
      slot--;
    }
    if (choiceAt(slot) === PAIR) {
      points[slot--] = i;
    }
    rowEnd = row + firsts[i];
  }
  return points;
}

/** Row by row, the best last step of aligning the points up to each one with the slots up to each of its band. */
function choose(
  times: Float64Array,
  { start, step, slots }: Grid,
  { firsts, lasts }: Band,
  budget: Budget
): Uint8Array {
  const cells = lasts.reduce((sum, last, i) => sum + last - firsts[i] + 1, 0);
  const work = new Work(budget, 'Narrow the time range').expect(cells);
  budget.reservePoints(cells / BYTES_PER_POINT);
  const choices = new Uint8Array(cells);
  // At slot + 1: the most that the points so far can save on the slots up to that one.
  const saved = new Float64Array(slots + 1);
  for (let i = 0, cell = 0, reached = 0; i < times.length; i++) {
    work.spend(lasts[i] - firsts[i]);
    for (; reached <= lasts[i]; reached++) {
      saved[reached + 1] = saved[reached];
    }
    for (let slot = firsts[i], withoutBoth = saved[slot]; slot <= lasts[i]; slot++) {
      const distance = Math.abs(times[i] - (start + slot * step));
      const paired = withoutBoth + SAVED_BY_PAIRING - distance;
      const dropped = saved[slot + 1];
      const skipped = saved[slot];
      const isPaired = distance === 0 || (paired > dropped && paired > skipped);
      choices[cell++] = isPaired ? PAIR : dropped >= skipped ? DROP_POINT : SKIP_SLOT;
      saved[slot + 1] = isPaired ? paired : Math.max(dropped, skipped);
      withoutBoth = dropped;
    }
  }
  return choices;
}

/**
 * Holds every best alignment, and is narrow unless the timing is wild. A stretch of points that all move one way skips
 * and drops nothing, or it could be bettered. So it ends where the surplus of points over slots is back at its level
 * at the start, and no point moves further than the surplus rises, or sinks, against both earlier and later times.
 */
function bandOf(times: Float64Array, { start, step, slots }: Grid): Band {
  const { length } = times;
  const surplus = times.map((time, i) => i - (time - start) / step);
  const laterLows = surplus.slice();
  const laterHighs = surplus.slice();
  for (let i = length - 2; i >= 0; i--) {
    laterLows[i] = Math.min(laterLows[i], laterLows[i + 1]);
    laterHighs[i] = Math.max(laterHighs[i], laterHighs[i + 1]);
  }
  const rounding = 3;
  const furthest = SAVED_BY_PAIRING / step + 1;
  const firsts = new Int32Array(length);
  const lasts = new Int32Array(length);
  for (let i = 0, low = Infinity, high = -Infinity, last = 0; i < length; i++) {
    low = Math.min(low, surplus[i]);
    high = Math.max(high, surplus[i]);
    const place = (times[i] - start) / step;
    const back = Math.min(furthest, Math.min(high, laterHighs[i]) - surplus[i] + rounding);
    const forth = Math.min(furthest, surplus[i] - Math.max(low, laterLows[i]) + rounding);
    firsts[i] = Math.max(0, Math.floor(place - back));
    lasts[i] = last = Math.max(last, Math.min(slots - 1, Math.ceil(place + forth)));
  }
  for (let i = length - 2; i >= 0; i--) {
    firsts[i] = Math.min(firsts[i], firsts[i + 1]);
  }
  return { firsts, lasts };
}
