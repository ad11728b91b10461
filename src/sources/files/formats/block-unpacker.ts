import type { Codec } from '../../../host/decompression.ts';
import { groupDigits, limitError } from '../../../limits/limits.ts';
import type { ImportEnvironment } from '../import-context.ts';

/** Columns of equal values pack far better than text does, but only zstd passes this ratio, and only on such data. */
const MAX_RATIO: Readonly<Record<Codec, number>> = { snappy: 32, lz4: 256, gzip: 1032, zstd: 40_000 };
/** How many times the limit on a file's size all of its pages may come to. They are held only one at a time. */
const MAX_TOTAL_IN_FILE_LIMITS = 16;

/** Unpacks the pages of one file, each of which states its size. The sizes are checked before anything is allocated. */
export class BlockUnpacker {
  private readonly environment: ImportEnvironment;
  private unpacked = 0;

  constructor(environment: ImportEnvironment) {
    this.environment = environment;
  }

  /** Nothing if the data is damaged. Without a codec, the block is not packed. */
  async unpack(codec: Codec | undefined, packed: Uint8Array, size: number): Promise<Uint8Array | undefined> {
    const { host, limits } = this.environment;
    if (!codec || size === 0) {
      return size <= packed.length ? packed.subarray(0, size) : undefined;
    }
    if (!(size > 0 && size <= MAX_RATIO[codec] * packed.length)) {
      return undefined;
    }
    this.unpacked += size;
    if (size > limits.fileBytes || this.unpacked > MAX_TOTAL_IN_FILE_LIMITS * limits.fileBytes) {
      const found = `It unpacks to at least ${groupDigits(this.unpacked)} bytes`;
      throw limitError(limits, 'fileBytes', { found, advice: 'Split it' });
    }
    return host.decompress(codec, packed, size).catch(() => undefined);
  }
}
