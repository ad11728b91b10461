import { OutputVector } from '../../functions/framework/vector.ts';
import { indexProgression } from '../../kernels/elementwise.ts';
import { valueAt } from '../../series/column.ts';
import type { Value } from '../../series/data-type.ts';
import { rowComparator } from '../../series/ordering.ts';
import type { Frame } from '../frame.ts';
import { headingOf, valueField } from './fields.ts';
import { categoryText, type NamedSeries } from './naming.ts';

/**
 * The result of GROUP BY VALUE as a bar chart takes it: a string field with the values, and a field for each column of
 * each device. `fields` has one series for each of those, named without regard to the values.
 */
export function categoryFrame(all: readonly NamedSeries[], fields: readonly NamedSeries[]): Frame {
  const categories = [
    ...new Map(all.flatMap(({ category }) => (category ? [[category.value, category]] : []))).values(),
  ];
  const keys = new OutputVector(categories[0].type, categories.length);
  categories.forEach(({ value }, index) => keys.set(index, value));
  // Devices may have different values, so their rows have no common order but that of the values.
  const hasDevices = fields.some(({ device }) => device !== fields[0].device);
  const order = indexProgression(categories.length);
  const rows = Array.from(hasDevices ? order.sort(rowComparator(keys)) : order, (index) => categories[index]);

  const cells = new Map(fields.map((field) => [fieldKey(field), new Map<Value | undefined, Value>()]));
  all.forEach((series) => cells.get(fieldKey(series))?.set(series.category?.value, valueAt(series.points, 0)));
  const valueFields = fields.map((field) => {
    const column = new OutputVector(field.points.type, rows.length);
    const own = cells.get(fieldKey(field));
    rows.forEach(({ value }, row) => column.set(row, own?.get(value) ?? null));
    return valueField(headingOf(field), column, column.validity);
  });
  const keyField = { name: rows[0].name, config: {}, type: 'string', values: rows.map(categoryText) } as const;
  return { length: rows.length, fields: [keyField, ...valueFields], meta: { preferredVisualisationType: 'table' } };
}

function fieldKey({ device, name }: NamedSeries): string {
  return JSON.stringify([device, name]);
}
