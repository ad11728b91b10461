import type { Result, Table } from '../../engine/result.ts';
import { valueAt } from '../../series/column.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import type { StoreContext } from '../../store/store.ts';
import type { Frame } from '../frame.ts';
import { headingOf, numberField, timeField } from './fields.ts';
import type { NamedCurve } from './naming.ts';
import { FIGURES, isFigure, type Presentation, shifted, TIME_SERIES } from './presentation.ts';

/** Frames of one type that hold only numbers, with no nulls and every point, as Grafana's expressions need them. */
export function alertFrames(
  all: readonly NamedCurve[],
  result: Result,
  { shiftMs }: Presentation,
  context: StoreContext
): Frame[] {
  const curves = withoutText(all, context);
  const isNumber = (curve: NamedCurve): boolean => result.shape === 'latest' || isFigure(curve, result);
  const odd = curves.find((curve) => typeof curve.axis === 'object' || isNumber(curve) !== isNumber(curves[0]));
  if (odd) {
    const cause =
      typeof odd.axis === 'object'
        ? 'is neither a series in time nor one figure'
        : `is not of the same shape as ${curves[0].name}`;
    const message = `An alert takes series in time or single figures, one kind to a query, but ${odd.name} ${cause}. Wrap it in an aggregate, or give it a query of its own.`;
    throw new QueryError('statement', message);
  }
  return curves.map((curve) => {
    const { points } = curve;
    const value = numberField(headingOf(curve), points);
    if (isNumber(curve)) {
      return { length: 1, fields: [value], meta: FIGURES };
    }
    const time = timeField('Time', shifted(points.times, shiftMs));
    return { length: points.times.length, fields: [time, value], meta: TIME_SERIES };
  });
}

/** A COUNT statement gives a figure for each row, labelled with the row's path if it has one. */
export function countFrames({ length, columns }: Table): Frame[] {
  const counts = columns[columns.length - 1];
  if (counts.type === 'TEXT') {
    throw new QueryError('statement', 'An alert needs numbers, and this statement gives text. Use SELECT, or COUNT.');
  }
  if (length > 1 && columns.length === 1) {
    throw new QueryError('statement', 'An alert cannot tell these figures apart: they have no times and no paths.');
  }
  return Array.from({ length }, (_, row) => {
    const labels = columns.length > 1 ? { path: String(valueAt(columns[0], row)) } : undefined;
    const value = numberField(
      { name: counts.name, labels, config: {} },
      { ...counts, values: counts.values.subarray(row, row + 1) }
    );
    return { length: 1, fields: [value], meta: FIGURES };
  });
}

function withoutText(curves: readonly NamedCurve[], context: StoreContext): readonly NamedCurve[] {
  const text = curves.find(({ points }) => points.type === 'TEXT');
  if (!text) {
    return curves;
  }
  const numbers = curves.filter(({ points }) => points.type !== 'TEXT');
  const cause = `${text.name} is text, and an alert needs numbers`;
  const advice = `Compare it with a value, as in ${text.aliased ? 'state' : text.shortName} = 'fault', which gives 0 or 1.`;
  if (numbers.length === 0) {
    throw new QueryError('statement', `${cause}. ${advice}`);
  }
  context.notify({ severity: 'warning', text: `${cause}, so it was left out. ${advice}` });
  return numbers;
}
