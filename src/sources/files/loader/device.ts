import { indexProgression } from '../../../kernels/elementwise.ts';
import { countMask, maskWithin, selectionOf } from '../../../kernels/masks.ts';
import { scanPeak, scanSum } from '../../../kernels/ranges.ts';
import { differences } from '../../../kernels/sequences.ts';
import type { Path } from '../../../paths/path.ts';
import { concatNumbers, type Run, RunJoiner } from '../../../series/runs.ts';
import { lastAtEachTime } from '../../../series/time-order.ts';
import { Contradiction, type ImportContext } from '../import-context.ts';
import type { ImportedSeries } from '../import-types.ts';
import { Tally } from '../report/diagnostics.ts';
import { RECENT_ROWS, RepeatedHour } from '../time/repeated-hour.ts';
import type { TimeLayout } from '../time/time-layout.ts';
import type { SeriesBuffer } from './series-buffer.ts';
import type { SeriesLoader } from './series-loader.ts';

const TOTAL_TOLERANCE = 0.005;
const MIN_ADDENDS = 3;

/** The rows that share their tags: in a wide file, all of them. */
export class Device {
  readonly path: Path;
  /** By column. */
  readonly series = new Map<string, SeriesLoader>();
  readonly repeatedHour = new RepeatedHour();
  rowCount = 0;
  earliest = Infinity;
  latest = -Infinity;
  /** The times of the last few rows. */
  recent: number[] = [];
  /** The times of the rows that have not been delivered, in the file's order. */
  private times: Float64Array[] = [];
  /** The line of each of those rows, from the first run that was out of order. */
  private lines: Float64Array[] = [];
  private delivered = { first: Infinity, last: -Infinity };

  constructor(path: Path) {
    this.path = path;
  }

  get isInOrder(): boolean {
    return this.lines.length === 0;
  }

  get buffers(): SeriesBuffer[] {
    return [...this.series.values()].map(({ buffer }) => buffer);
  }

  /** `ascends` says that each time is later than all before it. The lines may lie in scratch memory. */
  addRows(times: Float64Array, lines: Float64Array, ascends: boolean): void {
    const { length } = times;
    this.times.push(times);
    if (!ascends || !this.isInOrder) {
      this.lines.push(lines.slice());
    }
    this.rowCount += length;
    this.earliest = Math.min(this.earliest, times[ascends ? 0 : scanPeak(times, 0, length, -1)]);
    this.latest = Math.max(this.latest, times[ascends ? length - 1 : scanPeak(times, 0, length, 1)]);
    this.recent = [...this.recent, ...times.subarray(-RECENT_ROWS)].slice(-RECENT_ROWS);
  }

  /** The points that are held, in order of time. Of two at one time the later wins. */
  deliver({ diagnostics, options }: ImportContext, time: TimeLayout, isFinal: boolean): ImportedSeries[] {
    const repeats = new Tally();
    if (!this.isInOrder) {
      const rows = this.heldRows();
      const hasTotals = isFinal && options.totals !== 'keep' && this.dropTotals(rows.times);
      const times = hasTotals ? rows.times.subarray(0, -1) : rows.times;
      if (hasTotals) {
        diagnostics.tally('totals').add(rows.lineOf(times.length));
      }
      this.checkAgainstDelivered(times);
      lastAtEachTime(times, (row) => repeats.add(rows.lineOf(row)));
      selectionOf(maskWithin(times, this.delivered.last, this.delivered.last))
        .subarray(0, 1)
        .forEach((row) => repeats.add(rows.lineOf(row)));
      restartsOf(times, time).forEach((row) => diagnostics.tally('startsOver').add(rows.lineOf(row)));
    }
    const joiner = new RunJoiner(this.isInOrder);
    const taken = this.buffers.map((buffer) => ({ buffer, ...buffer.take(joiner) }));
    // Rows at one time that fill different columns lose nothing.
    if (taken.some(({ displaced }) => displaced > 0)) {
      diagnostics.tally(time.isFinerThanMilliseconds ? 'subMillisecond' : 'repeat').addAll(repeats);
    }
    this.times = [];
    this.lines = [];
    this.delivered = { first: this.earliest, last: this.latest };
    return taken.map(({ buffer, series }) => ({ info: buffer.info, column: buffer.column.label, series }));
  }

  private heldRows(): { times: Float64Array; lineOf(row: number): number } {
    const times = concatNumbers(this.times);
    const lines = concatNumbers(this.lines);
    return { times, lineOf: (row) => lines[row - times.length + lines.length] };
  }

  /** Repeats can be counted, and hidden tags found, only among rows that are sorted together. */
  private checkAgainstDelivered(times: Float64Array): void {
    if (countMask(maskWithin(times, this.delivered.first, this.delivered.last - 1)) > 0) {
      throw new Contradiction({ isUnordered: true });
    }
  }

  /** Drops a last row that alone steps back in time and whose numbers are, in most columns, the sums of those above. */
  private dropTotals(times: Float64Array): boolean {
    const last = times[times.length - 1];
    const stepsBack = selectionOf(maskWithin(differences(times), -Infinity, 0));
    if (stepsBack.length !== 1 || stepsBack[0] !== times.length - 2) {
      return false;
    }
    const inLastRow = this.buffers.filter(({ numbers }) => numbers.at(-1)?.times.at(-1) === last);
    const telling = inLastRow.filter(({ numbers }) => numbers.at(-1)?.values.at(-1) !== 0);
    if (telling.filter(({ numbers }) => endsInItsSum(numbers)).length * 2 <= telling.length) {
      return false;
    }
    this.buffers.forEach((buffer) => buffer.dropLastRow(last));
    return true;
  }
}

function endsInItsSum(runs: readonly Run[]): boolean {
  const values = concatNumbers(runs.map((run) => run.values));
  const above = values.length - 1;
  const sum = scanSum(values, 0, above);
  const addends = above - countMask(maskWithin(values.subarray(0, above), 0, 0));
  return addends >= MIN_ADDENDS && Math.abs(values[above] - sum) <= Math.abs(sum) * TOTAL_TOLERANCE;
}

/** The rows at which an elapsed time falls to less than half, in a file whose times otherwise rise. */
function restartsOf(times: Float64Array, { isElapsed, start }: TimeLayout): number[] {
  const falls = isElapsed ? selectionOf(maskWithin(differences(times), -Infinity, -1)) : indexProgression(0);
  const origin = start ? times[scanPeak(times, 0, times.length, -1)] : 0;
  const restarts = Array.from(falls, (row) => row + 1).filter(
    (row) => 2 * (times[row] - origin) < times[row - 1] - origin
  );
  return 3 * falls.length < times.length ? restarts : [];
}
