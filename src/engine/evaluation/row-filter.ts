import type { Budget } from '../../limits/budget.ts';
import { gather } from '../../series/column.ts';
import { sameTimes } from '../../series/join.ts';
import type { BoundExpression } from '../plan/bound-expression.ts';
import { IntervalTest, pickWithinIntervals } from './interval-test.ts';
import { runProgram, type Scan } from './program.ts';

/** These run together, with no look at the clock. */
const MAX_INTERVAL_TESTS = 16;

/** The rows that pass a condition, for any array of times that asks. */
export class RowFilter {
  private readonly times: Float64Array;
  private readonly picks: Int32Array;
  private readonly translated = new Map<Float64Array, Int32Array>();
  private readonly kept = new Map<Float64Array, Float64Array>();

  /** Each conjunct is tested only on the rows that passed those before it, so it cannot fail on the others. */
  constructor(condition: BoundExpression, scan: Scan, budget: Budget) {
    const isConjunction = condition.kind === 'row' && condition.needs === 'all' && condition.syntax.kind === 'and';
    const conjuncts = isConjunction ? condition.inputs : [condition];
    const tests = conjuncts.map((conjunct, i) => (i < MAX_INTERVAL_TESTS ? intervalTest(conjunct, scan) : undefined));
    const direct = tests.filter((test) => test !== undefined);
    let picks = direct.length > 0 ? pickWithinIntervals(direct, scan.times.length) : undefined;
    const room = picks ?? new Int32Array(scan.times.length);
    for (const conjunct of conjuncts.filter((_, i) => !tests[i])) {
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

function intervalTest(condition: BoundExpression, scan: Scan): IntervalTest | undefined {
  const interval = condition.kind === 'row' ? condition.interval : undefined;
  const series = interval && scan.seriesOf(interval.of);
  return series && sameTimes(series.times, scan.times) ? new IntervalTest(interval, series) : undefined;
}

/** Writes the indexes of the scanned rows in which a condition is true, perhaps over the scan's own, and counts them. */
function pickPassing(condition: BoundExpression, scan: Scan, passing: Int32Array, budget: Budget): number {
  let length = 0;
  runProgram([condition], scan, budget, ({ from, count, picks }, [{ values, validity }]) => {
    let next = length;
    for (let i = 0; i < count; i++) {
      passing[next] = picks ? picks[i] : from + i;
      next += +(values[i] === 1) & (validity ? validity[i] : 1);
    }
    length = next;
  });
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
