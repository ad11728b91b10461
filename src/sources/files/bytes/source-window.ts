import type { ByteSource } from '../import-types.ts';
import { readRange } from './byte-stream.ts';

const WINDOW_BYTES = 2 * 1024 * 1024;

/** Serves many small reads of a source, which mostly move forward, from few large ones. */
export class SourceWindow implements ByteSource {
  readonly size: number;
  private readonly source: ByteSource;
  private start = 0;
  private bytes: Uint8Array = new Uint8Array(0);

  constructor(source: ByteSource) {
    this.source = source;
    this.size = source.size;
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(offset + length, this.size);
    if (offset < this.start || end > this.start + this.bytes.length) {
      this.bytes = await readRange(this.source, offset, Math.max(length, WINDOW_BYTES));
      this.start = offset;
    }
    return this.bytes.subarray(offset - this.start, end - this.start);
  }
}
