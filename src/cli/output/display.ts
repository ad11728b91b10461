// Values and names as a person reads them, shared by the terminal's tables and charts.
import { cellValue } from '../../engine/output/cell-value.ts';
import type { TableColumn } from '../../engine/result.ts';
import { isNumeric } from '../../series/data-type.ts';
import { formatTime, type Zone } from '../../time/zone.ts';
import { printable } from './terminal-text.ts';

const SIGNIFICANT_DIGITS = 10;
const PATH = /\broot(?:\.(?:`(?:[^`]|``)*`|[\p{L}\p{N}_*]+))+/gu;
const LEVEL = /`(?:[^`]|``)*`|[^.]+/g;

export function isTimeColumn({ role }: TableColumn): boolean {
  return role === 'time' || role === 'endTime';
}

export function isNumberColumn({ type, role }: TableColumn): boolean {
  return isNumeric(type) && role === 'value';
}

/** Rounds away the noise of binary fractions, but never a digit before the point. */
export function displayNumber(value: number, digits = SIGNIFICANT_DIGITS): string {
  const isLarge = Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e21;
  return String(isLarge ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** Like `2025-03-10 08:00:00.250`, on the zone's clocks. */
export function displayTime(time: number, zone: Zone): string {
  return formatTime(time, zone).replace(/T([\d:.]+).*/, ' $1');
}

/** The given rows of a column. Times show their milliseconds only if one of them has any. */
export function displayCells(column: TableColumn, rows: readonly number[], zone: Zone): string[] {
  const cells = rows.map((row) => {
    const value = cellValue(column, row);
    if (value !== null && isTimeColumn(column)) {
      return displayTime(Number(value), zone);
    }
    return typeof value === 'number' ? displayNumber(value) : printable(String(value));
  });
  const areWholeSeconds = isTimeColumn(column) && cells.every((cell) => cell.endsWith('.000'));
  return areWholeSeconds ? cells.map((cell) => cell.slice(0, -'.000'.length)) : cells;
}

/** Takes the levels that all the paths in some names begin with out of those names. */
export function withoutSharedPath(names: readonly string[]): { sharedPath: string; names: string[] } {
  const parents = names.flatMap((name) => name.match(PATH) ?? []).map((path) => path.match(LEVEL)?.slice(0, -1) ?? []);
  const [first = []] = parents;
  const differing = first.findIndex((level, index) => parents.some((parent) => parent[index] !== level));
  const shared = first.slice(0, differing < 0 ? undefined : differing);
  const sharedPath = shared.length > 1 ? shared.join('.') : '';
  const shortened = (path: string): string =>
    path.slice(sharedPath ? sharedPath.length + 1 : 0).replace(/^`([^`]+)`$/, '$1');
  return { sharedPath: printable(sharedPath), names: names.map((name) => printable(name.replace(PATH, shortened))) };
}
