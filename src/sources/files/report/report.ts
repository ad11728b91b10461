import type { DataType } from '../../../series/data-type.ts';
import type { StoredSeries } from '../../../store/memory-store.ts';
import { extentOf, spanOf, type TimeRange } from '../../../time/time-range.ts';
import type { Setting } from '../import-options.ts';
import type { Findings } from './findings.ts';

/** How the import settled one of its settings. */
export interface Guess {
  readonly setting: Setting;
  readonly value: string;
  /** Whether the options gave it. */
  readonly given: boolean;
  /** A warning, where the file could well have meant something else. */
  readonly doubt?: string;
}

export interface Issue {
  /** A warning means that something in the file is not in the series. */
  readonly severity: 'info' | 'warning';
  /** A whole sentence, with the count and the first lines. */
  readonly text: string;
  readonly count: number;
  /** The first lines on which it occurs. */
  readonly lines: readonly number[];
}

export interface SeriesReport {
  readonly id: string;
  /** The header of the column that it came from. */
  readonly column: string;
  readonly type: DataType;
  readonly unit?: string;
  readonly points: number;
}

/** All that was made of a file, and all that was not. It is plain data. */
export interface ImportReport {
  readonly name: string;
  readonly format: string;
  readonly columns: readonly string[];
  readonly rows: number;
  readonly skippedRows: number;
  readonly skippedCells: number;
  readonly repeatedTimes: number;
  readonly span?: TimeRange;
  readonly series: readonly SeriesReport[];
  readonly guesses: readonly Guess[];
  readonly issues: readonly Issue[];
}

/** What must travel with every result that uses the file. */
export function warningsOf({ guesses, issues }: ImportReport): string[] {
  return [
    ...guesses.flatMap(({ doubt }) => doubt ?? []),
    ...issues.filter(({ severity }) => severity === 'warning').map(({ text }) => text),
  ];
}

export function compileReport(
  file: Pick<ImportReport, 'name' | 'format' | 'columns' | 'rows'>,
  series: ReadonlyArray<StoredSeries & { readonly column: string }>,
  findings: Findings
): ImportReport {
  return {
    ...file,
    skippedRows: findings.total('skippedRows'),
    skippedCells: findings.total('skippedCells'),
    repeatedTimes: findings.total('repeatedTimes'),
    span: spanOf(series.map((one) => extentOf(one.series.times))),
    series: series.map(({ info: { id, type, unit }, column, series: { times } }) => ({
      id,
      column,
      type,
      unit,
      points: times.length,
    })),
    guesses: findings.guesses(),
    issues: findings.issues(),
  };
}
