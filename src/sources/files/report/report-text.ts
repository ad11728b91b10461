import { groupDigits } from '../../../limits/limits.ts';
import { formatTime, UTC } from '../../../time/zone.ts';
import type { ImportReport } from './report.ts';

/** `1 row` and `2,000 rows`. */
export function counted(count: number, noun: string): string {
  return `${groupDigits(count)} ${noun}${count === 1 || noun.endsWith('s') ? '' : 's'}`;
}

/** The report in a line: what was read, and from when to when. */
export function summaryOf({ format, rows, series, span }: ImportReport): string {
  const iso = (time: number): string => formatTime(time, UTC).replace('.000Z', 'Z');
  const when = span ? `, from ${iso(span.start)} to ${iso(span.end - 1)}` : '';
  return `${format}, ${counted(rows, 'row')}, ${counted(series.length, 'series')}${when}`;
}

export function lossesOf({ skippedRows, skippedCells, repeatedTimes }: ImportReport): string {
  return `${counted(skippedRows, 'skipped row')}, ${counted(skippedCells, 'skipped cell')}, ${counted(repeatedTimes, 'repeated time')}`;
}
