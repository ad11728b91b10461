import type { DataType } from '../../../series/data-type.ts';
import type { TimeRange } from '../../../time/time-range.ts';
import type { Setting } from '../import-options.ts';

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

/** The columns that were taken for tags without being named as such. */
export function guessedTags({ guesses, columns }: ImportReport): string[] {
  const listed = guesses.find(({ setting, given }) => setting === 'tags' && !given)?.value;
  return listed === undefined ? [] : columnsIn(listed, columns);
}

/** The columns that a guess lists, in its order. A name may have a comma in it, so the list cannot just be split. */
export function columnsIn(listed: string, columns: readonly string[]): string[] {
  const placeOf = (column: string): number => `, ${listed}, `.indexOf(`, ${column}, `);
  return columns.filter((column) => placeOf(column) >= 0).sort((a, b) => placeOf(a) - placeOf(b));
}
