// Frames for Grafana's server-side expressions: all of one type, with numbers only, every point, and no nulls.
import { QueryError } from '../../diagnostics/errors.ts';
import type { Result, Table } from '../../engine/result.ts';
import { valueAt } from '../../series/column.ts';
import type { StoreContext } from '../../store/store.ts';
import type { Frame } from '../frame.ts';
import { headingOf, numberField, timeField } from './fields.ts';
import type { NamedSeries } from './naming.ts';
import { isScalar, type Presentation, SCALARS, shifted, TIME_SERIES } from './presentation.ts';

/** Why `alertFrames` cannot express these series, or nothing if it can. */
export function obstacleToAlert(all: readonly NamedSeries[], result: Result): string | undefined {
  const numbers = all.filter((series) => !isText(series));
  if (numbers.length === 0 && all.length > 0) {
    return `${all[0].name} is text, and an alert needs numbers. ${adviceOnText(all[0])}`;
  }
  const [first] = numbers;
  const odd = numbers.find(
    (series) => typeof series.axis === 'object' || isOneNumber(series, result) !== isOneNumber(first, result)
  );
  if (!odd) {
    return undefined;
  }
  const cause =
    typeof odd.axis === 'object'
      ? 'is neither a series in time nor one figure'
      : `is not of the same shape as ${first.name}`;
  return `An alert takes series in time or single figures, one kind to a query, but ${odd.name} ${cause}. Wrap it in an aggregate, or give it a query of its own.`;
}

export function alertFrames(
  all: readonly NamedSeries[],
  result: Result,
  { shiftMs }: Presentation,
  context: StoreContext
): Frame[] {
  const obstacle = obstacleToAlert(all, result);
  if (obstacle) {
    throw new QueryError('statement', obstacle);
  }
  const text = all.find(isText);
  if (text) {
    const fact = `${text.name} is text, and alerts and expressions need numbers, so it was left out.`;
    context.notify({ severity: 'warning', text: `${fact} ${adviceOnText(text)}` });
  }
  return all
    .filter((series) => !isText(series))
    .map((series) => {
      const { points } = series;
      const value = numberField(headingOf(series), points);
      if (isOneNumber(series, result)) {
        return { length: 1, fields: [value], meta: SCALARS };
      }
      const time = timeField('Time', shifted(points.times, shiftMs));
      return { length: points.times.length, fields: [time, value], meta: TIME_SERIES };
    });
}

/** Why `countFrames` cannot express this listing, or nothing if it can. */
export function obstacleToCounts({ length, columns }: Table): string | undefined {
  if (columns[columns.length - 1].type === 'TEXT') {
    return 'An alert needs numbers, and this statement gives text. Use SELECT, or COUNT.';
  }
  return length > 1 && columns.length === 1
    ? 'An alert cannot tell these figures apart: they have no times and no paths.'
    : undefined;
}

/** A COUNT statement gives a number for each row, labelled with the row's path if it has one. */
export function countFrames(table: Table): Frame[] {
  const obstacle = obstacleToCounts(table);
  if (obstacle) {
    throw new QueryError('statement', obstacle);
  }
  const { length, columns } = table;
  const counts = columns[columns.length - 1];
  return Array.from({ length }, (_, row) => {
    const labels = columns.length > 1 ? { path: String(valueAt(columns[0], row)) } : undefined;
    const value = numberField(
      { name: counts.name, labels, config: {} },
      { ...counts, values: counts.values.subarray(row, row + 1) }
    );
    return { length: 1, fields: [value], meta: SCALARS };
  });
}

function isText({ points }: NamedSeries): boolean {
  return points.type === 'TEXT';
}

function isOneNumber(series: NamedSeries, result: Result): boolean {
  return result.shape === 'latest' || isScalar(series, result);
}

function adviceOnText({ aliased, shortName }: NamedSeries): string {
  return `Compare it with a value, as in ${aliased ? 'state' : shortName} = 'fault', which gives 0 or 1.`;
}
