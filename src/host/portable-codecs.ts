import { decompress as decompressZstd } from 'fzstd';
import { snappyUncompress } from 'hyparquet/src/snappy.js';
import type { Codec } from './decompression.ts';
import { openGzip } from './web-gzip.ts';

const LZ4_MIN_MATCH = 4;

/** Unpacks a block where the host has no decoder of its own. */
export async function decompress(codec: Codec, packed: Uint8Array, size: number): Promise<Uint8Array> {
  const plain = new Uint8Array(size);
  switch (codec) {
    case 'gzip':
      checkSize(await decompressGzip(packed, plain), size);
      break;
    case 'lz4':
      checkSize(decompressLz4(packed, plain), size);
      break;
    case 'snappy':
      snappyUncompress(packed, plain);
      break;
    case 'zstd':
      decompressZstd(packed, plain);
      break;
  }
  return plain;
}

function checkSize(found: number, stated: number): void {
  if (found !== stated) {
    throw new Error('The data does not unpack to its stated size.');
  }
}

async function decompressGzip(packed: Uint8Array, plain: Uint8Array): Promise<number> {
  const stream = openGzip(packed);
  let length = 0;
  for (let piece = await stream.next(); piece; piece = await stream.next()) {
    plain.set(piece.bytes, length);
    length += piece.bytes.length;
  }
  return length;
}

/** A block is a run of sequences: some literal bytes, and then a copy of earlier output. The last has no copy. */
function decompressLz4(packed: Uint8Array, plain: Uint8Array): number {
  let from = 0;
  let to = 0;
  const readLength = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = packed[from++] === 255) {
      length += packed[from];
    }
    return length;
  };
  while (from < packed.length) {
    const token = packed[from++];
    const literalsEnd = to + readLength(token >> 4);
    if (!(literalsEnd <= plain.length && literalsEnd - to <= packed.length - from)) {
      return -1;
    }
    while (to < literalsEnd) {
      plain[to++] = packed[from++];
    }
    if (from === packed.length) {
      break;
    }
    const distance = packed[from] | (packed[from + 1] << 8);
    from += 2;
    const copyEnd = to + LZ4_MIN_MATCH + readLength(token & 15);
    if (!(copyEnd <= plain.length && distance > 0 && distance <= to)) {
      return -1;
    }
    for (; to < copyEnd; to++) {
      plain[to] = plain[to - distance];
    }
  }
  return to;
}
