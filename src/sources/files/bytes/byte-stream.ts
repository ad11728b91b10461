import { concatArrays } from '../../../kernels/concat.ts';
import type { ByteSource } from '../import-types.ts';

const STEP_BYTES = 4 * 1024 * 1024;

/** Bytes that arrive in pieces. */
export interface ByteStream {
  /** The next piece, which is never empty, or nothing at the end. */
  next(): Promise<Uint8Array | undefined>;
}

/** Bytes that are made from those of a file, as by unpacking it. */
export interface UnpackedStream extends ByteStream {
  /** About how many of the file's bytes the pieces so far came from. */
  readonly consumed: number;
}

/** A source's bytes from an offset. The next piece is fetched while the caller works on this one. */
export function streamSource(source: ByteSource, offset = 0, stepBytes = STEP_BYTES): ByteStream {
  let position = offset;
  let fetching: Promise<Uint8Array> | undefined;
  const fetchNext = (): Promise<Uint8Array> => source.read(position, Math.min(stepBytes, source.size - position));
  return {
    async next() {
      if (position >= source.size) {
        return undefined;
      }
      const bytes = await (fetching ?? fetchNext());
      position = bytes.length > 0 ? position + bytes.length : source.size;
      fetching = position < source.size ? fetchNext() : undefined;
      // A failure is reported by the next call, if there is one.
      fetching?.catch(() => undefined);
      return bytes.length > 0 ? bytes : undefined;
    },
  };
}

/** Up to `length` bytes from an offset, fetched in steps that every source can serve. */
export function readRange(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  const size = Math.min(offset + length, source.size);
  return collect(streamSource({ size, read: (at, count) => source.read(at, count) }, offset));
}

/** All of a stream, or its first pieces if they come to `enough` bytes. */
export async function collect(stream: ByteStream, enough = Infinity): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for (let length = 0; length < enough;) {
    const piece = await stream.next();
    if (!piece) {
      break;
    }
    pieces.push(piece);
    length += piece.length;
  }
  return concatBytes(pieces);
}

/** A single piece is returned as it is. */
export function concatBytes(pieces: readonly Uint8Array[]): Uint8Array {
  return concatArrays<Uint8Array>(Uint8Array, pieces);
}
