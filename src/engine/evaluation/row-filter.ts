import type { Budget } from '../../series/budget.ts';
import { gather } from '../../series/column.ts';
import { sameTimes } from '../../series/join.ts';
import type { Interval, Term } from '../term.ts';
import { runProgram, type Scan } from './program.ts';

/** The rows that pass a condition, for any array of times that asks. */
export class RowFilter {
  private readonly times: Float64Array;
  private readonly picks: Int32Array;
  private readonly translated = new Map<Float64Array, Int32Array>();
  private readonly kept = new Map<Float64Array, Float64Array>();

  /** Each conjunct is tested only on the rows that passed those before it, so it cannot fail on the others. */
  constructor(condition: Term, scan: Scan, budget: Budget) {
    const isConjunction = condition.kind === 'row' && condition.needs === 'all' && condition.expression.kind === 'and';
    const room = new Int32Array(scan.times.length);
    let picks: Int32Array | undefined;
    for (const conjunct of isConjunction ? condition.inputs : [condition]) {
      budget.checkpoint();
      picks = room.subarray(0, pickPassing(conjunct, { ...scan, picks }, room, budget));
    }
    this.times = scan.times;
    this.picks = picks ?? room;
  }

  /** The indexes of the times that pass. */
  picksAmong(times: Float64Array): Int32Array {
    let picks = sameTimes(times, this.times) ? this.picks : this.translated.get(times);
    if (!picks) {
      this.translated.set(times, (picks = indexesAmong(times, this.passing(this.times))));
    }
    return picks;
  }

  /** Asked about one array twice it answers with one array, so series that needed no join still need none. */
  passing(times: Float64Array): Float64Array {
    let kept = this.kept.get(times);
    if (!kept) {
      const picks = this.picksAmong(times);
      this.kept.set(times, (kept = picks.length === times.length ? times : gather(times, picks)));
    }
    return kept;
  }
}

/** Writes the indexes of the scanned rows in which a condition is true, perhaps over the scan's own, and counts them. */
function pickPassing(condition: Term, scan: Scan, passing: Int32Array, budget: Budget): number {
  const interval = condition.kind === 'row' ? condition.interval : undefined;
  const series = interval && scan.seriesOf(interval.of);
  if (series && sameTimes(series.times, scan.times)) {
    return scan.picks ? narrowTo(interval, series.values, scan.picks) : pickWithin(interval, series.values, passing);
  }
  let length = 0;
  runProgram([condition], scan, budget, ({ from, count, picks }, [{ values, present }]) => {
    let next = length;
    for (let i = 0; i < count; i++) {
      passing[next] = picks ? picks[i] : from + i;
      next += +(values[i] === 1) & (present ? present[i] : 1);
    }
    length = next;
  });
  return length;
}

// These loops always write, and move on only if the row passed: there is no branch for the processor to mispredict.

function pickWithin({ low, high }: Interval, values: Float64Array, picks: Int32Array): number {
  let length = 0;
  for (let i = 0, count = values.length; i < count; i++) {
    const value = values[i];
    picks[length] = i;
    length += +(value >= low) & +(value <= high);
  }
  return length;
}

function narrowTo({ low, high }: Interval, values: Float64Array, picks: Int32Array): number {
  let length = 0;
  for (let i = 0, count = picks.length; i < count; i++) {
    const index = picks[i];
    const value = values[index];
    picks[length] = index;
    length += +(value >= low) & +(value <= high);
  }
  return length;
}

function indexesAmong(times: Float64Array, wanted: Float64Array): Int32Array {
  const indexes = new Int32Array(Math.min(times.length, wanted.length));
  let length = 0;
  for (let i = 0, j = 0, count = times.length, wantedCount = wanted.length; i < count && j < wantedCount;) {
    const time = times[i];
    const other = wanted[j];
    indexes[length] = i;
    length += +(time === other);
    i += +(time <= other);
    j += +(other <= time);
  }
  return indexes.subarray(0, length);
}
