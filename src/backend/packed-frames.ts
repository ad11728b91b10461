import type { Field, Frame } from '../query/frame.ts';
import type { Attachments } from './bridge.ts';

type PackedField = Field | (Omit<Field, 'values'> & { readonly buffer: number; readonly nulls: readonly number[] });

/** What pkg/engine/frames.go reads. Numbers travel as doubles, since JSON is slow and has no NaN. */
export interface PackedFrame extends Omit<Frame, 'fields'> {
  readonly fields: readonly PackedField[];
}

export function packFrame(frame: Frame, attachments: Attachments): PackedFrame {
  return { ...frame, fields: frame.fields.map((field) => packField(field, attachments)) };
}

function packField(field: Field, attachments: Attachments): PackedField {
  if (field.type !== 'time' && field.type !== 'number') {
    return field;
  }
  const { values, ...rest } = field;
  if (values instanceof Float64Array) {
    return { ...rest, buffer: attachments.add(values), nulls: [] };
  }
  // `set` and `indexOf` loop in Go, many times faster than a loop here would.
  const doubles = new Float64Array(values.length);
  doubles.set(values as number[]);
  return { ...rest, buffer: attachments.add(doubles), nulls: indexesOfNull(values) };
}

function indexesOfNull(values: ReadonlyArray<number | null>): number[] {
  const indexes = [];
  for (let i = values.indexOf(null); i >= 0; i = values.indexOf(null, i + 1)) {
    indexes.push(i);
  }
  return indexes;
}
