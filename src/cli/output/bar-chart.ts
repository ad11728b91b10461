import { cellValue } from '../../engine/output/cell-value.ts';
import type { Table } from '../../engine/result.ts';
import type { Zone } from '../../time/zone.ts';
import { displayCells, displayNumber, isNumberColumn, withoutSharedPath } from './display.ts';
import { pad, printable, shorten, widestOf } from './terminal-text.ts';

const MAX_BARS = 100;
const VALUE_DIGITS = 6;

interface Bar {
  readonly label: string;
  readonly value: number;
  readonly unit: string;
}

/** A bar for each number of a result that is not in time, or nothing if it has no numbers. */
export function barChart(table: Table, zone: Zone, width: number): string | undefined {
  const all = barsOf(table, zone);
  if (all.length === 0) {
    return undefined;
  }
  const bars = all.slice(0, MAX_BARS);
  const labels = bars.map(({ label }) => shorten(label, Math.floor(width / 3)));
  const values = bars.map(({ value, unit }) => `${displayNumber(value, VALUE_DIGITS)} ${unit}`.trim());
  const labelWidth = widestOf(labels);
  const valueWidth = widestOf(values);
  const barWidth = Math.max(1, width - labelWidth - valueWidth - 4);
  const lines = bars.map(({ value, unit }, index) => {
    const longest = Math.max(...bars.filter((bar) => bar.unit === unit).map((bar) => Math.abs(bar.value)));
    const length = Math.round((barWidth * Math.abs(value)) / (longest || 1));
    const bar = (value < 0 ? '░' : '█').repeat(length);
    return `${pad(labels[index], labelWidth)}  ${pad(values[index], valueWidth, true)}  ${bar}`.trimEnd();
  });
  const isCut = all.length > MAX_BARS || table.length > MAX_BARS;
  return `${[...lines, ...(isCut ? [`Only the first ${MAX_BARS} bars are drawn.`] : [])].join('\n')}\n`;
}

/** With several rows, the first column labels them. */
function barsOf({ length, columns }: Table, zone: Zone): Bar[] {
  const rows = Array.from({ length: Math.min(length, MAX_BARS) }, (_, row) => row);
  const hasKey = columns.length > 1 && (length > 1 || !isNumberColumn(columns[0]));
  const keys = hasKey ? displayCells(columns[0], rows, zone) : [];
  const plotted = columns.slice(hasKey ? 1 : 0).filter(isNumberColumn);
  const { names } = withoutSharedPath(plotted.map(({ name }) => name));
  return plotted.flatMap((column, index) => {
    const name = hasKey && plotted.length === 1 ? '' : names[index];
    return rows.flatMap((row) => {
      const value = Number(cellValue(column, row) ?? NaN);
      const label = `${keys[row] ?? ''} ${name}`.trim();
      return Number.isFinite(value) ? { label, value, unit: printable(column.unit ?? '') } : [];
    });
  });
}
