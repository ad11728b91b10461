// Decodes one column of one row group. Kernels decode the common encodings, and hyparquet the others.
import type { ColumnMetaData, DataPageHeader, Encoding, PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { readDataPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import type { Codec } from '../../../../host/decompression.ts';
import type { Host } from '../../../../host/host.ts';
import { applyBinary, progression, scale, testWithin } from '../../../../kernels/elementwise.ts';
import { decodeHybrid, decodePlain, fitsInKernel } from '../../../../kernels/formats/parquet-pages.ts';
import { lookUp } from '../../../../kernels/gather.ts';
import { scanSum } from '../../../../kernels/ranges.ts';
import { runningSums } from '../../../../kernels/sequences.ts';
import { concatNumbers } from '../../../../series/runs.ts';
import type { TextDictionary } from '../../../../series/text-dictionary.ts';
import { viewOf } from '../../bytes/views.ts';
import { unreadable } from '../../import-context.ts';
import type { BlockUnpacker } from '../block-unpacker.ts';
import type { Leaf } from './leaves.ts';

const CODECS: Readonly<Record<string, Codec | undefined>> = {
  UNCOMPRESSED: undefined,
  SNAPPY: 'snappy',
  GZIP: 'gzip',
  ZSTD: 'zstd',
  LZ4_RAW: 'lz4',
};
const LENGTH_BYTES = 4;

export interface ChunkSource {
  readonly leaf: Leaf;
  readonly bytes: Uint8Array;
  readonly codec: ColumnMetaData['codec'];
  readonly rows: number;
  /** Takes the texts of a TEXT column, whose values are their codes. */
  readonly texts: TextDictionary;
  readonly unpacker: BlockUnpacker;
  readonly host: Host;
}

/** A value for each row, with NaN for null. It throws a plain Error if the bytes are damaged. */
export async function readChunk(source: ChunkSource): Promise<Float64Array> {
  const { bytes, rows, codec, leaf } = source;
  if (!Object.hasOwn(CODECS, codec)) {
    throw unreadable(`It is packed with ${codec}, which is not supported. Save it with Snappy, zstd, gzip or LZ4_RAW.`);
  }
  const reader = { view: viewOf(bytes), offset: 0 };
  const pages: Float64Array[] = [];
  let dictionary: Float64Array = new Float64Array(0);
  for (let done = 0; done < rows;) {
    const header = parquetHeader(reader);
    const packed = bytes.subarray(reader.offset, reader.offset + header.compressed_page_size);
    const { num_values: count = 0, encoding = 'PLAIN' } =
      header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header ?? {};
    check(packed.length === header.compressed_page_size && Number.isInteger(count) && count >= 0);
    reader.offset += packed.length;
    if (header.type === 'DICTIONARY_PAGE') {
      const page = await unpack(packed, header.uncompressed_page_size, source);
      check(count <= 8 * page.length);
      dictionary = decodeValues(page, count, 'PLAIN', dictionary, source);
    } else if (header.type !== 'INDEX_PAGE') {
      check(count <= rows - done);
      const { levels, values } = await splitPage(packed, header, source);
      const present = leaf.maxLevel === 0 ? undefined : hybrid(levels, 32 - Math.clz32(leaf.maxLevel), count);
      pages.push(
        withNulls(present, leaf.maxLevel, count, (length) => decodeValues(values, length, encoding, dictionary, source))
      );
      done += count;
    }
  }
  const values = concatNumbers(pages);
  const [factor, divisor] = leaf.scale;
  const scaled = factor === 1 ? values : scale(values, { factor });
  return divisor === 1 ? scaled : applyBinary('divideValues', scaled, progression(rows, divisor, 0));
}

/** The first version packs the levels with the values, and the second leaves them as they are. */
async function splitPage(
  packed: Uint8Array,
  header: PageHeader,
  source: ChunkSource
): Promise<{ levels: Uint8Array; values: Uint8Array }> {
  const { data_page_header_v2: second, uncompressed_page_size: size } = header;
  if (second) {
    const length = second.definition_levels_byte_length;
    const rest = packed.subarray(length);
    return {
      levels: packed.subarray(0, length),
      values: second.is_compressed === false ? rest : await unpack(rest, size - length, source),
    };
  }
  const page = await unpack(packed, size, source);
  const end = source.leaf.maxLevel === 0 ? 0 : LENGTH_BYTES + viewOf(page).getUint32(0, true);
  return { levels: page.subarray(LENGTH_BYTES, end), values: page.subarray(end) };
}

async function unpack(packed: Uint8Array, size: number, { unpacker, codec }: ChunkSource): Promise<Uint8Array> {
  return check(await unpacker.unpack(CODECS[codec], packed, size));
}

function withNulls(
  levels: Float64Array | undefined,
  maxLevel: number,
  count: number,
  decode: (length: number) => Float64Array
): Float64Array {
  if (!levels) {
    return decode(count);
  }
  testWithin(levels, maxLevel, maxLevel, levels, count);
  const values = decode(scanSum(levels, 0, count));
  if (values.length === count) {
    return values;
  }
  const indexes = scale(applyBinary('multiplyValues', runningSums(levels), levels), { offset: -1 });
  lookUp(values, indexes, indexes, count);
  return indexes;
}

function decodeValues(
  bytes: Uint8Array,
  count: number,
  encoding: Encoding,
  dictionary: Float64Array,
  source: ChunkSource
): Float64Array {
  const { leaf } = source;
  if (count === 0) {
    return new Float64Array(0);
  }
  if (encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY') {
    const codes = hybrid(bytes.subarray(1), bytes[0], count);
    lookUp(dictionary, codes, codes, count);
    return codes;
  }
  if (encoding === 'PLAIN' && leaf.plain) {
    return check(decodePlain(bytes, count, leaf.plain, leaf.divisor));
  }
  const element = { ...leaf.element, repetition_type: 'REQUIRED' } as const;
  const schemaPath = [{ element, children: [], count: 1, path: [] }];
  const header = { num_values: count, encoding } as DataPageHeader;
  // Of a column's decoder, a page needs only these parts.
  const decoder = { type: element.type, element, schemaPath } as unknown as Parameters<typeof readDataPage>[2];
  const { dataPage } = readDataPage(bytes, header, decoder);
  check(dataPage.length === count);
  return Float64Array.from(dataPage as ArrayLike<unknown>, (value) => numberOf(value, source));
}

function numberOf(value: unknown, { leaf, texts, host }: ChunkSource): number {
  if (value instanceof Uint8Array) {
    if (leaf.type === 'TEXT') {
      return texts.codeOf(host.decodeText(value, 'utf-8'));
    }
    // A decimal's digits, as a signed integer with its highest byte first.
    return Number(
      BigInt.asIntN(
        8 * value.length,
        value.reduce((sum, byte) => sum * 256n + BigInt(byte), 0n)
      )
    );
  }
  if (typeof value !== 'bigint') {
    return leaf.plain === 'UINT32' ? Number(value) >>> 0 : Number(value);
  }
  if (leaf.plain === 'INT64_REMAINDER') {
    return Number(value - BigInt(Number(value)));
  }
  const divisor = BigInt(leaf.divisor);
  return Number(
    leaf.element.converted_type === 'UINT_64'
      ? BigInt.asUintN(64, value)
      : value / divisor - BigInt(value % divisor < 0n)
  );
}

function hybrid(bytes: Uint8Array, width: number, count: number): Float64Array {
  if (fitsInKernel(bytes, count)) {
    return check(decodeHybrid(bytes, width, count));
  }
  const numbers = new Float64Array(count);
  readRleBitPackedHybrid({ view: viewOf(bytes), offset: 0 }, width, numbers, bytes.length);
  return numbers;
}

export function check<T>(value: T | undefined | false): T {
  if (value === undefined || value === false) {
    throw new Error('A length or a count does not fit the bytes.');
  }
  return value;
}
