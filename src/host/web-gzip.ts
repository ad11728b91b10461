import type { GzipPiece, GzipStream } from './decompression.ts';

/** A browser unpacks all that it is given at once, and deflate expands a slice up to 1,032-fold. */
const SLICE_BYTES = 16 * 1024;

/**
 * Unpacks with the browser's own decoder. That rejects a second member and trailing zeros just as it rejects damage, so
 * after any failure the JavaScript decoder takes over, and has the last word.
 */
export function openGzip(packed: Uint8Array): GzipStream {
  const native = openNativeGzip(packed);
  let fallback: GzipStream | undefined;
  let delivered = 0;
  return {
    async next() {
      if (!fallback) {
        try {
          const piece = await native.next();
          delivered += piece?.bytes.length ?? 0;
          return piece;
        } catch {
          const { openPortableGzip } = await import('./portable-gzip.ts');
          fallback = skipping(delivered, openPortableGzip(packed));
        }
      }
      return fallback.next();
    },
  };
}

function openNativeGzip(packed: Uint8Array): GzipStream {
  let consumed = 0;
  const slices = new ReadableStream<BufferSource>({
    pull(controller) {
      if (consumed < packed.length) {
        controller.enqueue(packed.slice(consumed, consumed + SLICE_BYTES));
        consumed = Math.min(consumed + SLICE_BYTES, packed.length);
      } else {
        controller.close();
      }
    },
  });
  const reader = slices.pipeThrough(new DecompressionStream('gzip')).getReader();
  return {
    async next() {
      const { value } = await reader.read();
      return value && { bytes: value, consumed };
    },
  };
}

function skipping(count: number, stream: GzipStream): GzipStream {
  let left = count;
  return {
    async next(): Promise<GzipPiece | undefined> {
      let piece = await stream.next();
      while (piece && piece.bytes.length <= left) {
        left -= piece.bytes.length;
        piece = await stream.next();
      }
      const rest = piece && { ...piece, bytes: piece.bytes.subarray(left) };
      left = 0;
      return rest;
    },
  };
}
