import * as zlib from 'node:zlib';
import type { Codec, GzipStream } from '../host/decompression.ts';
import type { Host } from '../host/host.ts';
import { WEB_HOST } from '../host/web-host.ts';

const PIECE_BYTES = 1024 * 1024;

type BlockDecoder = (packed: Uint8Array, options: { maxOutputLength: number; chunkSize: number }) => Uint8Array;

/** The web's host, with Node's own decompression. */
export const NODE_HOST: Host = {
  ...WEB_HOST,
  openGzip: async (packed) => openGzip(packed),

  async decompress(codec, packed, size) {
    const decode = nativeDecoder(codec);
    if (!decode) {
      return WEB_HOST.decompress(codec, packed, size);
    }
    const plain = decode(packed, { maxOutputLength: size + 1, chunkSize: size + zlib.constants.Z_MIN_CHUNK });
    if (plain.length !== size) {
      throw new Error('The data does not unpack to its stated size.');
    }
    return plainBytes(plain);
  },
};

/** Node has zstd from version 22.15. */
function nativeDecoder(codec: Codec): BlockDecoder | undefined {
  const decoders: Partial<Record<Codec, BlockDecoder>> = { gzip: zlib.gunzipSync, zstd: zlib.zstdDecompressSync };
  return decoders[codec];
}

function openGzip(packed: Uint8Array): GzipStream {
  const gunzip = zlib.createGunzip({ chunkSize: Math.min(PIECE_BYTES, 16 * packed.length + 1024) });
  const pieces: AsyncIterator<Buffer, undefined> = gunzip.end(packed)[Symbol.asyncIterator]();
  return {
    async next() {
      const { value } = await pieces.next();
      // zlib stops at the first zero after a member, whatever follows it.
      if (!value && packed.subarray(gunzip.bytesWritten).some((byte) => byte !== 0)) {
        throw new Error('Other data follows the gzip data.');
      }
      return value && { bytes: plainBytes(value), consumed: gunzip.bytesWritten };
    },
  };
}

/** A Buffer's `slice` does not copy, where that of a Uint8Array does. */
function plainBytes({ buffer, byteOffset, length }: Uint8Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, length);
}
