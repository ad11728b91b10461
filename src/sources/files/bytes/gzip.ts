import type { QueryError } from '../../../diagnostics/errors.ts';
import type { GzipStream } from '../../../host/decompression.ts';
import { groupDigits, limitError, type Limits } from '../../../limits/limits.ts';
import { type ImportEnvironment, unreadable } from '../import-context.ts';
import { startsWith } from './ascii.ts';
import { concatBytes, type UnpackedStream } from './byte-stream.ts';

/** Rows with times in them pack some 5 to 50-fold. */
const BOMB_RATIO = 200;
const BOMB_BYTES = 8 * 1024 * 1024;
/** A browser's pieces are small, and are gathered up to this size. */
const MIN_PIECE_BYTES = 256 * 1024;

export function isGzip(head: Uint8Array): boolean {
  return startsWith(head, [0x1f, 0x8b]);
}

/** Refuses data that unpacks to more than the limit, or to far more than real data does. */
export function checkUnpackedSize(unpacked: number, packed: number, limits: Limits, kind: 'gzip' | 'zip'): void {
  if (unpacked > limits.fileBytes) {
    const found = `It unpacks to at least ${groupDigits(unpacked)} bytes`;
    throw limitError(limits, 'fileBytes', { found, advice: 'Split it' });
  }
  if (unpacked > Math.max(BOMB_BYTES, BOMB_RATIO * packed)) {
    throw unreadable(
      `It unpacks to over ${BOMB_RATIO} times its size, as a ${kind} bomb does. If it is real data, unpack it first.`
    );
  }
}

/** Unpacks a gzip file within the limits. */
export class GzipReader implements UnpackedStream {
  consumed = 0;
  private readonly stream: GzipStream;
  private readonly limits: Limits;
  private unpacked = 0;

  private constructor(stream: GzipStream, limits: Limits) {
    this.stream = stream;
    this.limits = limits;
  }

  static async open(
    packed: Uint8Array,
    { host, limits }: Pick<ImportEnvironment, 'host' | 'limits'>
  ): Promise<GzipReader> {
    return new GzipReader(await host.openGzip(packed), limits);
  }

  async next(): Promise<Uint8Array | undefined> {
    const pieces: Uint8Array[] = [];
    const enough = this.unpacked + MIN_PIECE_BYTES;
    // What looks like a bomb so far is held back, since parsing it would cost far more than unpacking it.
    while (this.unpacked < enough || this.unpacked > BOMB_RATIO * this.consumed) {
      const piece = await this.stream.next().catch(() => Promise.reject(damaged()));
      if (!piece) {
        break;
      }
      pieces.push(piece.bytes);
      this.unpacked += piece.bytes.length;
      this.consumed = piece.consumed;
      checkUnpackedSize(this.unpacked, this.consumed, this.limits, 'gzip');
    }
    return pieces.length > 0 ? concatBytes(pieces) : undefined;
  }
}

function damaged(): QueryError {
  return unreadable('Its gzip data is damaged or cut short. Pack or copy it again.');
}
