/** `snappy` and `lz4` are raw blocks, without framing. */
export type Codec = 'gzip' | 'snappy' | 'lz4' | 'zstd';

export interface GzipPiece {
  /** Never empty. */
  readonly bytes: Uint8Array;
  /** About how many packed bytes this piece and those before it came from. */
  readonly consumed: number;
}

/** It unpacks only a few megabytes ahead of its reader, and needs no closing. */
export interface GzipStream {
  /** Nothing at the end. */
  next(): Promise<GzipPiece | undefined>;
}

/** Each host unpacks with the fastest code that it has. Damaged data is rejected, with an error of any kind. */
export interface Decompression {
  /** The data may have several members, and zeros after the last. Its checksums are verified. */
  openGzip(packed: Uint8Array): Promise<GzipStream>;
  /** Unpacks one block to `size` bytes, which the caller has checked against its limits. */
  decompress(codec: Codec, packed: Uint8Array, size: number): Promise<Uint8Array>;
}
