import type { Budget } from '../../limits/budget.ts';
import { StepCounter } from '../framework/step-counter.ts';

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
 * Assigns points to slots at the least edit cost, and gives the index of each slot's point, or EMPTY. A point that lies
 * exactly on a slot takes it. In a tie, dropping the point is preferred, and then skipping the slot.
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

/**
 * The table of the dynamic program. For each point and each slot in its band, it holds the last edit of the best
 * alignment up to there.
 */
function choose(
  times: Float64Array,
  { start, step, slots }: Grid,
  { firsts, lasts }: Band,
  budget: Budget
): Uint8Array {
  const cells = lasts.reduce((sum, last, i) => sum + last - firsts[i] + 1, 0);
  const counter = new StepCounter(budget, 'Narrow the time range').expect(cells);
  budget.reservePoints(cells / BYTES_PER_POINT);
  const choices = new Uint8Array(cells);
  // `saved[slot + 1]` is the highest saving that the points so far can make on the slots up to `slot`.
  const saved = new Float64Array(slots + 1);
  for (let i = 0, cell = 0, reached = 0; i < times.length; i++) {
    counter.spend(lasts[i] - firsts[i]);
    for (; reached <= lasts[i]; reached++) {
      saved[reached + 1] = saved[reached];
    }
    for (let slot = firsts[i], withoutBoth = saved[slot]; slot <= lasts[i]; slot++) {
      const distance = Math.abs(times[i] - (start + slot * step));
      const paired = withoutBoth + SAVED_BY_PAIRING - distance;
      const dropped = saved[slot + 1];
      const skipped = saved[slot];
      const isPaired = distance === 0 || (paired > dropped && paired > skipped);
      const otherwise = dropped >= skipped ? DROP_POINT : SKIP_SLOT;
      choices[cell++] = isPaired ? PAIR : otherwise;
      saved[slot + 1] = isPaired ? paired : Math.max(dropped, skipped);
      withoutBoth = dropped;
    }
  }
  return choices;
}

/**
 * Limits the slots that each point can take, so that the table stays narrow unless the timing is very irregular. The
 * surplus at a point is its index less the slot that its time falls in. In a best alignment, a run of points that all
 * move the same way begins and ends at the same surplus. So a point moves no further than its surplus differs from the
 * extreme surplus on both sides of it.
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
    last = Math.max(last, Math.min(slots - 1, Math.ceil(place + forth)));
    lasts[i] = last;
  }
  for (let i = length - 2; i >= 0; i--) {
    firsts[i] = Math.min(firsts[i], firsts[i + 1]);
  }
  return { firsts, lasts };
}
