import { gather } from '../../../series/column.ts';
import type { Batch, Stretch } from './batch.ts';
import { Numbers } from './numbers.ts';
import type { SharedTimes } from './shared-times.ts';
import { lastAtEachTime } from './time-order.ts';

/** The values that one column has in the rows of one device. Until it misses a row, it needs no times of its own. */
export class Track {
  values = new Numbers();
  /** What integers beyond 2^53 lose by being doubles, if there are any. It may end before the values do. */
  remainders: Numbers | undefined;
  /** The number of rows, as long as the last of them has given it a value. */
  rowsAtLastValue = 0;
  private ownTimes: Numbers | undefined;
  /** The batch's mark for cells that are bound for this track. */
  private readonly mark: number;

  constructor(mark: number) {
    this.mark = mark;
  }

  /** Takes its cells from a column of a stretch, whose times are the last of the rows. */
  take(batch: Batch, column: number, stretch: Stretch, rows: Numbers): void {
    const { order, from, to } = stretch;
    const { tracks, values: cells, width } = batch;
    const { values, mark } = this;
    const before = values.length;
    const target = values.reserve(to - from);
    let length = before;
    let next = from;
    if (!this.ownTimes && length === rows.length - (to - from)) {
      for (; next < to && tracks[order[next] * width + column] === mark; next++) {
        target[length++] = cells[order[next] * width + column];
      }
    }
    while (next < to && tracks[order[next] * width + column] !== mark) {
      next++;
    }
    if (next < to) {
      this.ownTimes ??= new Numbers(rows.view(length));
      const times = this.ownTimes.reserve(to - next);
      for (; next < to; next++) {
        const row = order[next];
        if (tracks[row * width + column] === mark) {
          times[length] = batch.times[row];
          target[length++] = cells[row * width + column];
        }
      }
      this.ownTimes.length = length;
    }
    values.length = length;
    this.rowsAtLastValue = tracks[order[to - 1] * width + column] === mark ? rows.length : 0;
    if (batch.remainders.size > 0) {
      this.takeRemainders(batch, column, stretch, before);
    }
  }

  times(rows: Numbers): Float64Array {
    return this.ownTimes?.view() ?? rows.view(this.values.length);
  }

  isInEveryRow(rows: Numbers): boolean {
    return this.values.length === rows.length;
  }

  /** Forgets the value that was added last. No view may have been taken of it. */
  dropLast(): void {
    const length = --this.values.length;
    for (const numbers of [this.ownTimes, this.remainders]) {
      if (numbers && numbers.length > length) {
        numbers.length = length;
      }
    }
  }

  /** Follows the rows as they are cut down to `kept`, in that order. Returns how many values later ones displaced. */
  reorder(rows: Numbers, kept: Int32Array): number {
    const before = this.values.length;
    if (before === 0) {
      return 0;
    }
    let order = kept;
    this.rowsAtLastValue = 0;
    if (this.ownTimes || !this.isInEveryRow(rows)) {
      const times = this.times(rows);
      order = lastAtEachTime(times);
      this.ownTimes = new Numbers(gather(times, order));
    }
    this.remainders &&= new Numbers(gather(this.paddedRemainders(before).view(), order));
    this.values = new Numbers(gather(this.values.view(), order));
    return before - order.length;
  }

  expect(growth: number): void {
    this.values.expect(growth);
    this.ownTimes?.expect(growth);
  }

  compact(shared: SharedTimes): void {
    this.values.trim();
    this.ownTimes &&= compactTimes(this.ownTimes, shared);
  }

  private takeRemainders({ tracks, remainders, width }: Batch, column: number, stretch: Stretch, first: number): void {
    let index = first;
    for (const row of stretch.order.subarray(stretch.from, stretch.to)) {
      const cell = row * width + column;
      const remainder = tracks[cell] === this.mark ? remainders.get(cell) : undefined;
      if (remainder !== undefined) {
        (this.remainders = this.paddedRemainders(index)).push(remainder);
      }
      index += Number(tracks[cell] === this.mark);
    }
  }

  private paddedRemainders(length: number): Numbers {
    const remainders = this.remainders ?? new Numbers();
    while (remainders.length < length) {
      remainders.push(0);
    }
    return remainders;
  }
}

export function compactTimes(times: Numbers, shared: SharedTimes): Numbers {
  const twin = shared.find(times.view());
  if (twin) {
    return new Numbers(twin);
  }
  times.trim();
  shared.add(times.view());
  return times;
}
