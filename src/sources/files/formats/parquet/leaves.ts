import type { SchemaElement, SchemaTree } from 'hyparquet';
import type { PlainType } from '../../../../kernels/formats/parquet-pages.ts';
import type { DataType } from '../../../../series/data-type.ts';
import { DAY } from '../../../../time/calendar.ts';

const TICKS_PER_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

/** A column of a Parquet file, with what its values stand for. */
export interface Leaf {
  readonly path: readonly string[];
  readonly element: SchemaElement;
  /** The definition level of a value that is not null. */
  readonly maxLevel: number;
  /** Nothing for a column that is not supported, such as a list. */
  readonly type: DataType | undefined;
  /** Set if a kernel can decode its plain values. */
  readonly plain?: PlainType;
  /** A stored integer is divided by this and rounded down. */
  readonly divisor: number;
  /** After that it is multiplied by the first of these, and divided by the second. */
  readonly scale: readonly [number, number];
  /** Set for a time in milliseconds: an instant, or what the clocks show. */
  readonly time?: 'instant' | 'wall time';
}

export function leavesOf(tree: SchemaTree, maxLevel = 0, isRepeated = false): Leaf[] {
  return tree.children.flatMap((child) => {
    const { repetition_type: repetition } = child.element;
    const level = maxLevel + Number(repetition !== 'REQUIRED');
    const repeats = isRepeated || repetition === 'REPEATED';
    if (child.children.length > 0) {
      return leavesOf(child, level, repeats);
    }
    const leaf = { path: child.path, element: child.element, maxLevel: level, divisor: 1, scale: [1, 1] as const };
    return { ...leaf, ...meaningOf(child.element), ...(repeats && { type: undefined, time: undefined }) };
  });
}

function meaningOf(element: SchemaElement): Pick<Leaf, 'type'> & Partial<Leaf> {
  const { type, converted_type: converted, logical_type: logical, scale = 0 } = element;
  if (type === 'INT96') {
    return { type: 'INT64', plain: 'INT96', time: 'instant' };
  }
  if (logical?.type === 'TIMESTAMP') {
    const time = logical.isAdjustedToUTC ? 'instant' : 'wall time';
    return { type: 'INT64', plain: 'INT64', divisor: TICKS_PER_MILLISECOND[logical.unit], time };
  }
  switch (converted) {
    case 'TIMESTAMP_MILLIS':
    case 'TIMESTAMP_MICROS':
      return { type: 'INT64', plain: 'INT64', divisor: converted === 'TIMESTAMP_MILLIS' ? 1 : 1e3, time: 'instant' };
    case 'DATE':
      return { type: 'INT64', plain: 'INT32', scale: [DAY, 1], time: 'wall time' };
    case 'DECIMAL':
      return {
        type: 'DOUBLE',
        plain: type === 'INT32' || type === 'INT64' ? type : undefined,
        scale: [1, Number(`1e${scale}`)],
      };
    case 'UINT_32':
      return { type: 'INT64', plain: 'UINT32' };
    case 'UINT_64':
      return { type: 'DOUBLE' };
    default:
      break;
  }
  switch (type) {
    case 'BYTE_ARRAY':
      return { type: 'TEXT' };
    case 'BOOLEAN':
      return { type };
    case 'FIXED_LEN_BYTE_ARRAY':
    case undefined:
      return { type: undefined };
    default:
      return { type, plain: type };
  }
}
