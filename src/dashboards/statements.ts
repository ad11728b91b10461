import { cellValue } from '../engine/output/cell-value.ts';
import type { Table } from '../engine/result.ts';
import { printAlias } from '../language/print.ts';
import { type Path, printName } from '../paths/path.ts';
import type { TimeRange } from '../time/time-range.ts';

/** Runs a statement over a range, on whatever store holds the series. */
export type RunStatement = (sql: string, range: TimeRange) => Promise<Table>;

export type Cell = ReturnType<typeof cellValue>;

/** The table's columns, in order, as plain values. An INT64 may lose its last digits. */
export function columnsOf({ length, columns }: Table): Cell[][] {
  return columns.map((column) =>
    Array.from({ length }, (_, row) => {
      const value = cellValue(column, row);
      return typeof value === 'bigint' ? Number(value) : value;
    })
  );
}

/** Levels below a path in FROM, as SELECT names them. */
export function printSuffix([first, ...others]: Path): string {
  return [printAlias(first), ...others.map(printName)].join('.');
}

/** A GROUP BY clause that cuts the range into at most `count` windows. */
export function windowsOver({ start, end }: TimeRange, count: number): string {
  return `GROUP BY([${start}, ${end}), ${Math.ceil((end - start) / count)}ms)`;
}
