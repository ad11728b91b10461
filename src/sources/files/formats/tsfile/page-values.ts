import type { Host } from '../../../../host/host.ts';
import {
  decodeIntegers,
  decodeReals,
  type EncodedNumbers,
  MAX_PAGE_BYTES,
  type Scaling,
} from '../../../../kernels/formats/tsfile-pages.ts';
import { gather } from '../../../../kernels/gather.ts';
import type { Column } from '../../../../series/column.ts';
import { TextDictionary } from '../../../../series/text-dictionary.ts';
import { type ByteCursor, MalformedError } from './byte-cursor.ts';
import type { ColumnKind } from './column-kinds.ts';

/** In place of the number of decimals, these announce one bitmap or two for values that could not be scaled. */
const SOME_UNSCALED = 2 ** 31 - 1;
const SOME_AS_BITS = 2 ** 31 - 2;

/** Decodes the rest of a page as `count` values. */
export function readValues(cursor: ByteCursor, count: number, kind: ColumnKind, host: Host): Column {
  const { name, local: type, width } = kind.type;
  if (!width) {
    const spell = name === 'BLOB' ? hexText : (bytes: Uint8Array): string => host.decodeText(bytes, 'utf-8');
    const readString = (): string => spell(cursor.bytes(cursor.signedVarint()));
    return kind.encoding === 'PLAIN'
      ? textColumn(cursor.list(count, readString))
      : readDictionaryColumn(cursor, count, readString);
  }
  if (type === 'FLOAT' || type === 'DOUBLE') {
    const scaling = kind.encoding === 'RLE' || kind.encoding === 'TS_2DIFF' ? readScaling(cursor, count) : undefined;
    return { type, values: intact(decodeReals(restOfPage(cursor, kind.decoder, width), count, scaling)) };
  }
  const integers = intact(decodeIntegers(encodedIntegers(cursor, kind, width), count));
  return name === 'DATE' ? textColumn(Array.from(integers.values, dateText)) : { type, ...integers };
}

export function restOfPage(
  cursor: ByteCursor,
  decoder: EncodedNumbers['decoder'] | undefined,
  width: EncodedNumbers['width']
): EncodedNumbers {
  if (!decoder || cursor.remaining > MAX_PAGE_BYTES) {
    throw new MalformedError();
  }
  return { decoder, width, bytes: cursor.bytes(cursor.remaining) };
}

export function intact<T>(decoded: T | undefined): T {
  if (decoded === undefined) {
    throw new MalformedError();
  }
  return decoded;
}

/** PLAIN writes a boolean as one byte, and a 32-bit integer in as few as it needs. */
function encodedIntegers(cursor: ByteCursor, { type, encoding, decoder }: ColumnKind, width: 32 | 64): EncodedNumbers {
  if (encoding !== 'PLAIN' || width === 64) {
    return restOfPage(cursor, decoder, width);
  }
  return type.name === 'BOOLEAN' ? restOfPage(cursor, 'fixed', 8) : restOfPage(cursor, 'varints', 32);
}

function readScaling(cursor: ByteCursor, count: number): Scaling {
  const scaleOf = (decimals: number): number => Number(`1e${decimals}`);
  const first = cursor.varint();
  if (first !== SOME_UNSCALED && first !== SOME_AS_BITS) {
    return { scale: scaleOf(first) };
  }
  if (cursor.varint() !== count) {
    throw new MalformedError();
  }
  const bitmapBytes = (count >> 3) + 1;
  const isScaled = cursor.bytes(bitmapBytes);
  const isBits = first === SOME_AS_BITS ? cursor.bytes(bitmapBytes) : undefined;
  return { scale: scaleOf(cursor.varint()), isScaled, isBits };
}

function readDictionaryColumn(cursor: ByteCursor, count: number, readString: () => string): Column {
  const entries = textColumn(cursor.list(cursor.signedVarint(), readString));
  const indexes = intact(decodeIntegers(restOfPage(cursor, 'rle', 32), count));
  const values = gather(entries.values, indexes.values);
  if (values.includes(NaN)) {
    throw new MalformedError();
  }
  return { ...entries, values };
}

function textColumn(texts: readonly string[]): Column {
  const dictionary = new TextDictionary();
  const values = Float64Array.from(texts, (text) => dictionary.codeOf(text));
  return { type: 'TEXT', values, dictionary: dictionary.texts };
}

/** `20240305` as `2024-03-05`. */
function dateText(date: number): string {
  return String(date)
    .padStart(8, '0')
    .replace(/(\d\d)(\d\d)$/, '-$1-$2');
}

function hexText(bytes: Uint8Array): string {
  return `0x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}
