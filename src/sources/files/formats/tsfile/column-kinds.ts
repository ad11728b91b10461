// The numbers by which a TsFile names types, encodings and compressions.
import type { Codec } from '../../../../host/decompression.ts';
import type { EncodedNumbers } from '../../../../kernels/formats/tsfile-pages.ts';
import type { DataType } from '../../../../series/data-type.ts';
import type { Chunk } from './chunks.ts';

export interface StoredType {
  readonly name: string;
  readonly local: DataType;
  /** The bits of a number. Strings have none. */
  readonly width?: 32 | 64;
  /** What a page's statistics hold after its count and its times: so many bytes, and so many strings. */
  readonly statistics: readonly [bytes: number, strings: number];
}

const TYPES: Readonly<Partial<Record<number, StoredType>>> = {
  0: { name: 'BOOLEAN', local: 'BOOLEAN', width: 32, statistics: [10, 0] },
  1: { name: 'INT32', local: 'INT32', width: 32, statistics: [24, 0] },
  2: { name: 'INT64', local: 'INT64', width: 64, statistics: [40, 0] },
  3: { name: 'FLOAT', local: 'FLOAT', width: 32, statistics: [24, 0] },
  4: { name: 'DOUBLE', local: 'DOUBLE', width: 64, statistics: [40, 0] },
  5: { name: 'TEXT', local: 'TEXT', statistics: [0, 2] },
  6: { name: 'VECTOR', local: 'INT64', width: 64, statistics: [0, 0] },
  8: { name: 'TIMESTAMP', local: 'INT64', width: 64, statistics: [40, 0] },
  9: { name: 'DATE', local: 'TEXT', width: 32, statistics: [24, 0] },
  10: { name: 'BLOB', local: 'TEXT', statistics: [0, 0] },
  11: { name: 'STRING', local: 'TEXT', statistics: [0, 4] },
};

const ENCODINGS = [
  'PLAIN',
  'DICTIONARY',
  'RLE',
  'DIFF',
  'TS_2DIFF',
  'BITMAP',
  'GORILLA_V1',
  'REGULAR',
  'GORILLA',
  'ZIGZAG',
  'FREQ',
  'CHIMP',
  'SPRINTZ',
  'RLBE',
  'CAMEL',
] as const;

type Encoding = (typeof ENCODINGS)[number];

const DECODERS: Readonly<Partial<Record<Encoding, EncodedNumbers['decoder']>>> = {
  PLAIN: 'fixed',
  RLE: 'rle',
  TS_2DIFF: 'ts2diff',
  GORILLA: 'gorilla',
  ZIGZAG: 'zigzag',
  CHIMP: 'chimp',
};

const UNCOMPRESSED = 0;
const LZMA2 = 9;
const CODECS: Readonly<Partial<Record<number, Codec>>> = { 1: 'snappy', 2: 'gzip', 7: 'lz4', 8: 'zstd' };

export interface ColumnKind {
  readonly type: StoredType;
  readonly encoding: Encoding;
  /** Absent for a dictionary of strings. */
  readonly decoder?: EncodedNumbers['decoder'];
  readonly codec?: Codec;
}

/** How to decode a chunk, or else the words for what is not supported, such as "the SPRINTZ encoding". */
export function kindOf(chunk: Chunk): ColumnKind | string {
  const type = TYPES[chunk.type];
  const encoding = ENCODINGS.at(chunk.encoding);
  const codec = CODECS[chunk.compression];
  if (!type) {
    return `data type number ${chunk.type}`;
  }
  if (!codec && chunk.compression !== UNCOMPRESSED) {
    return chunk.compression === LZMA2 ? 'LZMA2 compression' : `compression number ${chunk.compression}`;
  }
  if (!encoding) {
    return `encoding number ${chunk.encoding}`;
  }
  const decoder = DECODERS[encoding];
  const isSupported = type.width ? decoder !== undefined : encoding === 'PLAIN' || encoding === 'DICTIONARY';
  return isSupported ? { type, encoding, decoder, codec } : `the ${encoding} encoding`;
}
