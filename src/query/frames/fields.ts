import type { Vector } from '../../functions/framework/vector.ts';
import type { Column } from '../../series/column.ts';
import { shortestFloat } from '../../series/value-text.ts';
import type { Field, Frame } from '../frame.ts';
import type { NamedSeries } from './naming.ts';
import { grafanaUnit } from './units.ts';

type Heading = Pick<Field, 'name' | 'labels' | 'config'>;

/** A value in a plain array takes more room than a stored point. */
export const POINTS_PER_CELL = 2;

export function headingOf({ name, labels, legend, unit }: NamedSeries): Heading {
  return { name, labels, config: { displayNameFromDS: legend, unit: grafanaUnit(unit) } };
}

export function timeField(name: string, times: Float64Array): Field {
  return { name, config: {}, type: 'time', values: times };
}

export function valueField(heading: Heading, column: Column, validity?: Vector['validity']): Field {
  const { type, values, dictionary } = column;
  if (dictionary) {
    return { ...heading, type: 'string', values: plainArray(values, validity, (code) => dictionary[code]) };
  }
  if (type === 'BOOLEAN') {
    return { ...heading, type: 'boolean', values: plainArray(values, validity, Boolean) };
  }
  return validity
    ? { ...heading, type: 'number', values: plainArray(values, validity, type === 'FLOAT' ? shortestFloat : Number) }
    : numberField(heading, column);
}

/** A boolean becomes 0 or 1. */
export function numberField(heading: Heading, { type, values }: Column): Field {
  return { ...heading, type: 'number', values: type === 'FLOAT' ? values.map(shortestFloat) : values };
}

/** Grafana's transformations silently misread typed arrays. */
export function withPlainArrays(frame: Frame): Frame {
  const fields = frame.fields.map((field) =>
    field.values instanceof Float64Array
      ? ({ ...field, values: plainArray(field.values, undefined, Number) } as Field)
      : field
  );
  return { ...frame, fields };
}

function plainArray<T>(
  values: Float64Array,
  validity: Vector['validity'],
  convert: (value: number) => T
): Array<T | null> {
  const array = new Array<T | null>(values.length);
  for (let i = 0, count = values.length; i < count; i++) {
    array[i] = validity && validity[i] === 0 ? null : convert(values[i]);
  }
  return array;
}
