import type { Host } from '../../../host/host.ts';
import { checksum, encodeSegment } from '../../../kernels/segments.ts';
import type { Series } from '../../../series/series.ts';
import { concatBytes } from '../bytes/byte-stream.ts';
import { bytesOfArray } from '../bytes/views.ts';
import { ROW, ROW_FIELDS } from './segment.ts';
import type { CacheSizes } from './sizes.ts';

export interface EncodedPack {
  readonly bytes: Uint8Array;
  /** A row for each segment. */
  readonly table: Float64Array;
}

/** Encodes series, each under its number. The rows of the table name the pack by `packNumber`. */
export function encodePack(
  numbered: ReadonlyArray<readonly [number, Series]>,
  packNumber: number,
  { blockPoints, segmentPoints }: CacheSizes,
  host: Pick<Host, 'encodeText'>
): EncodedPack {
  const segments = numbered.reduce((sum, [, { times }]) => sum + Math.ceil(times.length / segmentPoints), 0);
  const table = new Float64Array(segments * ROW_FIELDS);
  const pieces: Uint8Array[] = [];
  const firstOffsets = new Map<Float64Array, number[]>();
  let size = 0;
  let at = 0;

  const append = (bytes: Uint8Array): number => {
    pieces.push(bytes);
    size += bytes.length;
    return size - bytes.length;
  };
  const appendExtra = (bytes: Uint8Array): number[] => [append(bytes), bytes.length, checksum(bytes)];

  for (const [number, { type, times, values, dictionary, exact }] of numbered) {
    const texts = dictionary && times.length > 0 ? appendExtra(host.encodeText(JSON.stringify(dictionary))) : undefined;
    const offsets = firstOffsets.get(times) ?? [];
    firstOffsets.set(times, offsets);
    for (let from = 0; from < times.length; from += segmentPoints) {
      const segment = from / segmentPoints;
      const to = from + segmentPoints;
      const encoded = encodeSegment(times.subarray(from, to), values.subarray(from, to), blockPoints, type === 'FLOAT');
      const offset = append(encoded.bytes);
      offsets[segment] ??= offset;
      table.set(encoded.summary, at);
      table.set([number, packNumber, offset, blockPoints, encoded.indexChecksum, offsets[segment]], at + ROW.series);
      table.set(texts ?? (exact ? appendExtra(bytesOfArray(exact.subarray(from, to))) : []), at + ROW.extraOffset);
      at += ROW_FIELDS;
    }
  }
  return { bytes: concatBytes(pieces), table };
}
