import { gather } from '../../../series/column.ts';
import type { Path } from '../../../paths/path.ts';
import type { ImportContext } from '../import-context.ts';
import { Tally } from '../report/findings.ts';
import { RepeatedHour } from '../time/repeated-hour.ts';
import type { Batch, Stretch } from './batch.ts';
import type { Collector } from './collector.ts';
import { Numbers } from './numbers.ts';
import type { SharedTimes } from './shared-times.ts';
import { lastAtEachTime } from './time-order.ts';
import { compactTimes, type Track } from './track.ts';

const TOTAL_TOLERANCE = 0.005;
const MIN_ADDENDS = 3;

/** The rows that share their tags: in a wide file, all of them. */
export class Device {
  readonly path: Path;
  /** By column. */
  readonly collectors = new Map<string, Collector>();
  /** The time of each row: ascending as far as `settle` has seen them, and then in the file's order. */
  rows = new Numbers();
  latest = -Infinity;
  /** The line of each row from the first that was out of order. */
  private lateLines: Numbers | undefined;
  private repeatedHour: RepeatedHour | undefined;

  constructor(path: Path) {
    this.path = path;
  }

  get isInOrder(): boolean {
    return this.lateLines === undefined;
  }

  addRows({ times, lines }: Batch, { order, from, to }: Stretch): void {
    const { rows } = this;
    const target = rows.reserve(to - from);
    let { latest, lateLines } = this;
    let { length } = rows;
    for (let next = from; next < to; next++) {
      const time = times[order[next]];
      if (time <= latest || lateLines !== undefined) {
        (lateLines ??= new Numbers()).push(lines[order[next]]);
      }
      latest = time > latest ? time : latest;
      target[length++] = time;
    }
    rows.length = length;
    this.latest = latest;
    this.lateLines = lateLines;
  }

  /** Of the two instants at which the clocks show one time, the one that the next row means. */
  nextOccurrence(first: number, repeatsAfter: number): number {
    return (this.repeatedHour ??= new RepeatedHour()).choose(first, repeatsAfter, this.rows.view());
  }

  tracks(): Track[] {
    return [...this.collectors.values()].flatMap((collector) => collector.tracks());
  }

  /** Puts the rows in order of time, the later of two at one time winning, and gives back spare memory. */
  settle({ findings, options }: ImportContext, shared: SharedTimes): void {
    const tracks = this.tracks();
    const lines = this.lateLines;
    if (lines) {
      if (options.totals !== 'keep' && this.dropTotals()) {
        findings.tally('totals').add(lines.view()[--lines.length]);
      }
      const { rows } = this;
      const lineOf = lines.view();
      const repeats = new Tally();
      const kept = lastAtEachTime(rows.view(), (row) => repeats.add(lineOf[row - rows.length + lines.length]));
      // Rows at one time that fill different columns lose nothing.
      if (tracks.reduce((lost, track) => lost + track.reorder(rows, kept), 0) > 0) {
        findings.tally('repeat').addAll(repeats);
      }
      this.rows = new Numbers(gather(rows.view(), kept));
      this.lateLines = undefined;
    }
    this.rows = compactTimes(this.rows, shared);
    tracks.forEach((track) => track.compact(shared));
  }

  /** Drops a last row that steps back in time and whose numbers are, in most columns, the sums of those above. */
  private dropTotals(): boolean {
    const { rows } = this;
    const isInLastRow = (track: Track): boolean => track.rowsAtLastValue === rows.length;
    const numbers = [...this.collectors.values()].map((collector) => collector.numbers).filter(isInLastRow);
    const telling = numbers.filter(({ values }) => values.view().at(-1) !== 0);
    if (this.lateLines?.length !== 1 || telling.filter(endsInItsSum).length * 2 <= telling.length) {
      return false;
    }
    this.tracks()
      .filter(isInLastRow)
      .forEach((track) => track.dropLast());
    rows.length--;
    return true;
  }
}

function endsInItsSum({ values }: Track): boolean {
  const addends = values.view(values.length - 1).filter((value) => value !== 0);
  const sum = addends.reduce((total, value) => total + value, 0);
  return (
    addends.length >= MIN_ADDENDS && Math.abs(values.view()[values.length - 1] - sum) <= Math.abs(sum) * TOTAL_TOLERANCE
  );
}
