export const RECENT_ROWS = 16;

/** Decides, for one device, which of the two instants is meant by a time that the clocks show twice. */
export class RepeatedHour {
  private readonly taken = new Set<number>();

  /** The instant that carries on from the times before it, unless rows in no order have already taken that one. */
  choose(first: number, repeatsAfter: number, before: readonly number[]): number {
    const recent = before.slice(-RECENT_ROWS);
    const previous = recent.at(-1) ?? NaN;
    const step = previous - (recent.findLast((time) => time !== previous) ?? NaN);
    const second = first + repeatsAfter;
    if ((previous === first || previous === second) && Math.abs(step) < repeatsAfter) {
      // Rows that are closer together than the clocks move cannot show one time twice in a row, but by a doubled row.
      return previous;
    }
    const isFalling = step < 0 || previous > second + repeatsAfter;
    const isSecond = isFalling ? second < previous : first <= previous;
    const [likely, other] = isSecond ? [second, first] : [first, second];
    const time = this.taken.has(likely) && !this.taken.has(other) ? other : likely;
    this.taken.add(time);
    return time;
  }
}
