import { gather } from '../../kernels/gather.ts';
import { combineMasks, fillMask, maskToValues, maskWithin } from '../../kernels/masks.ts';
import type { allocate } from '../../kernels/scratch.ts';
import { type Column, takeValues, valueAt } from '../../series/column.ts';
import type { DataType, Value } from '../../series/data-type.ts';
import { TextDictionary } from '../../series/text-dictionary.ts';

/** An expression's values in a batch of rows. Entries beyond the batch's count mean nothing. */
export interface Vector extends Column {
  /** 1 where the row has a value; nothing if every row has one. The value in any other row is arbitrary. */
  readonly validity: Uint8Array | undefined;
}

export function valueOrNull(vector: Vector, row: number): Value | null {
  return vector.validity && vector.validity[row] === 0 ? null : valueAt(vector, row);
}

const onHeap: typeof allocate = (type, length) => new type(new ArrayBuffer(length * type.BYTES_PER_ELEMENT), 0, length);

/** The vector that a row function writes. It is reused for every batch, and its dictionary only grows. */
export class OutputVector implements Vector {
  readonly type: DataType;
  readonly values: Float64Array;
  readonly dictionary: readonly string[] | undefined;
  exact: BigInt64Array | undefined = undefined;
  validity: Uint8Array | undefined = undefined;
  private readonly texts: TextDictionary | undefined;
  private readonly ownValidity: Uint8Array;

  constructor(type: DataType, capacity: number, allocateArray = onHeap) {
    this.type = type;
    this.values = allocateArray(Float64Array, capacity);
    this.ownValidity = allocateArray(Uint8Array, capacity);
    this.texts = type === 'TEXT' ? new TextDictionary() : undefined;
    this.dictionary = this.texts?.texts;
  }

  /** Starts a batch in which these rows have a value. */
  begin(validity: Uint8Array | undefined): void {
    this.validity = validity;
    this.exact = undefined;
  }

  /** `validity` as an array that may be written to. */
  writableValidity(): Uint8Array {
    const own = this.ownValidity;
    if (!this.validity) {
      fillMask(own, 1);
    } else if (this.validity !== own) {
      own.set(this.validity.subarray(0, own.length));
    }
    this.validity = own;
    return own;
  }

  /** Makes null each of the first `count` rows in which the mask is not set. */
  restrictTo(mask: Uint8Array, count: number): void {
    const validity = this.writableValidity();
    combineMasks('and', validity, mask, validity, count);
  }

  /** The number that stands for a value in `values`. */
  encode(value: Value): number {
    if (typeof value === 'string') {
      return this.texts ? this.texts.codeOf(value) : NaN;
    }
    return this.type === 'FLOAT' ? Math.fround(Number(value)) : Number(value);
  }

  /** The numbers that stand in `values` for the first `count` values of another column. */
  encodeAll({ values, dictionary }: Column, count: number): Float64Array {
    return this.texts && dictionary ? this.texts.recode(dictionary, values.subarray(0, count)) : values;
  }

  /** The slow and general way to write. Once it has written an INT64, the batch's later values must be written with it too. */
  set(row: number, value: Value | null): void {
    if (value === null) {
      this.writableValidity()[row] = 0;
      return;
    }
    this.values[row] = this.encode(value);
    if (this.type === 'INT64' && (this.exact || !Number.isSafeInteger(this.values[row]))) {
      this.exact ??= BigInt64Array.from(this.values, (known) => (Number.isSafeInteger(known) ? BigInt(known) : 0n));
      this.exact[row] = BigInt(value);
    }
  }
}

/** The given rows, in the given order. */
export function takeRows(vector: Vector, rows: Int32Array): Vector {
  const { validity } = vector;
  return {
    ...takeValues(vector, rows),
    validity: validity && maskWithin(gather(maskToValues(validity, 1), rows), 1, 1),
  };
}
