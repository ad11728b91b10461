import { type Column, valueAt } from '../../series/column.ts';
import type { DataType, Value } from '../../series/data-type.ts';
import { TextDictionary } from '../../series/text-dictionary.ts';

/** One block of an operand's rows. Only the first `count` entries that a kernel is told of mean anything. */
export interface Vector extends Column {
  /** 1 where the row has a value; nothing if every row has one. The value in any other row is arbitrary. */
  readonly validity: Uint8Array | undefined;
}

export function valueOrNull(vector: Vector, row: number): Value | null {
  return vector.validity && vector.validity[row] === 0 ? null : valueAt(vector, row);
}

/** The block that a kernel writes. It is reused for every block of a scan, and its dictionary only grows. */
export class OutputVector implements Vector {
  readonly type: DataType;
  readonly values: Float64Array;
  readonly dictionary: readonly string[] | undefined;
  exact: BigInt64Array | undefined = undefined;
  validity: Uint8Array | undefined = undefined;
  private readonly texts: TextDictionary | undefined;
  private ownValidity: Uint8Array | undefined = undefined;

  constructor(type: DataType, capacity: number) {
    this.type = type;
    this.values = new Float64Array(capacity);
    this.texts = type === 'TEXT' ? new TextDictionary() : undefined;
    this.dictionary = this.texts?.texts;
  }

  /** Starts a block in which these rows have a value. */
  begin(validity: Uint8Array | undefined): void {
    this.validity = validity;
    this.exact = undefined;
  }

  /** `validity` as an array that may be written to. */
  writableValidity(): Uint8Array {
    const own = (this.ownValidity ??= new Uint8Array(this.values.length));
    if (!this.validity) {
      own.fill(1);
    } else if (this.validity !== own) {
      own.set(this.validity.subarray(0, own.length));
    }
    return (this.validity = own);
  }

  /** The number that stands for a value in `values`. */
  encode(value: Value): number {
    if (typeof value === 'string') {
      return this.texts ? this.texts.codeOf(value) : NaN;
    }
    return this.type === 'FLOAT' ? Math.fround(Number(value)) : Number(value);
  }

  /** The slow and general way to write. An INT64 kernel must write all of a block's rows this way, or none. */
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
