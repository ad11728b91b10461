import type { RowGroup } from 'hyparquet';
import type { Host } from '../../../../host/host.ts';
import { countMask, maskWithin } from '../../../../kernels/masks.ts';
import type { Column } from '../../../../series/column.ts';
import { TextDictionary } from '../../../../series/text-dictionary.ts';
import { readRange } from '../../bytes/byte-stream.ts';
import type { ByteSource } from '../../import-types.ts';
import type { BlockUnpacker } from '../block-unpacker.ts';
import { check, readChunk } from './column-chunk.ts';
import type { Leaf } from './leaves.ts';

export interface RowGroupSource {
  readonly source: ByteSource;
  readonly leaves: readonly Leaf[];
  readonly unpacker: BlockUnpacker;
  readonly host: Host;
}

/** The column at an index among the file's leaves, with NaN for null. */
export async function readColumn(
  group: RowGroup,
  index: number,
  { source, leaves, unpacker, host }: RowGroupSource
): Promise<Column> {
  const leaf = leaves[index];
  const type = check(leaf.type);
  const {
    codec,
    data_page_offset: dataStart,
    dictionary_page_offset: dictionaryStart,
    total_compressed_size: size,
  } = check(group.columns[index]?.meta_data);
  const start = Number(dictionaryStart || dataStart);
  check(start >= 0 && size >= 0 && start + Number(size) <= source.size);
  const texts = new TextDictionary();
  const chunk = {
    leaf,
    bytes: await readRange(source, start, Number(size)),
    codec,
    rows: Number(group.num_rows),
    texts,
    unpacker,
    host,
  };
  const values = await readChunk(chunk);
  if (
    type !== 'INT64' ||
    leaf.time ||
    count(values, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER) === count(values, -Infinity, Infinity)
  ) {
    return { type, values, dictionary: type === 'TEXT' ? texts.texts : undefined };
  }
  const remainders = await readChunk({ ...chunk, leaf: { ...leaf, plain: 'INT64_REMAINDER' } });
  return {
    type,
    values,
    exact: BigInt64Array.from(values, (value, row) => BigInt(value || 0) + BigInt(remainders[row] || 0)),
  };
}

function count(values: Float64Array, low: number, high: number): number {
  return countMask(maskWithin(values, low, high));
}
