import { gather } from '../../../series/column.ts';
import { Numbers } from './numbers.ts';
import type { SharedTimes } from './shared-times.ts';
import { lastAtEachTime } from './time-order.ts';

/** The values that one column has in the rows of one device. Until it misses a row, it needs no times of its own. */
export class Track {
  values = new Numbers();
  /** What integers beyond 2^53 lose by being doubles, if there are any. It may end before the values do. */
  remainders: Numbers | undefined;
  private ownTimes: Numbers | undefined;
  /** How many rows there were when a value was last added. */
  private rowsAtLastValue = 0;

  /** The value is in the last of the rows. */
  add(rows: Numbers, value: number): void {
    if (this.ownTimes !== undefined || this.values.length !== rows.length - 1) {
      (this.ownTimes ??= new Numbers(rows.view(this.values.length))).push(rows.array[rows.length - 1]);
    }
    this.values.push(value);
    this.rowsAtLastValue = rows.length;
  }

  /** Of the value that was added last. */
  setRemainder(remainder: number): void {
    this.remainders = this.paddedRemainders(this.values.length - 1);
    this.remainders.push(remainder);
  }

  times(rows: Numbers): Float64Array {
    return this.ownTimes?.view() ?? rows.view(this.values.length);
  }

  isInEveryRow(rows: Numbers): boolean {
    return this.values.length === rows.length;
  }

  /** The value in the last of the rows, or NaN. */
  lastValue(rows: Numbers): number {
    return this.rowsAtLastValue === rows.length ? this.values.array[this.values.length - 1] : NaN;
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
    let order = kept;
    this.rowsAtLastValue = 0;
    if (this.ownTimes || (before > 0 && !this.isInEveryRow(rows))) {
      const times = this.times(rows);
      order = lastAtEachTime(times);
      this.ownTimes = new Numbers(gather(times, order));
    }
    if (before > 0) {
      this.remainders &&= new Numbers(gather(this.paddedRemainders(before).view(), order));
      this.values = new Numbers(gather(this.values.view(), order));
    }
    return before - this.values.length;
  }

  expect(growth: number): void {
    this.values.expect(growth);
    this.ownTimes?.expect(growth);
  }

  compact(shared: SharedTimes): void {
    this.values.trim();
    this.ownTimes &&= compactTimes(this.ownTimes, shared);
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
  times.trim();
  const view = times.view();
  const twin = shared.share(view);
  return twin === view ? times : new Numbers(twin);
}
