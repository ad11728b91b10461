import type { Host } from '../../../../host/host.ts';
import { decodeTimes, MAX_PAGE_BYTES, presentTimes } from '../../../../kernels/formats/tsfile-pages.ts';
import type { Column } from '../../../../series/column.ts';
import type { BlockUnpacker } from '../block-unpacker.ts';
import { ByteCursor, MalformedError } from './byte-cursor.ts';
import type { Chunk } from './chunks.ts';
import type { ColumnKind } from './column-kinds.ts';
import { intact, readValues, restOfPage } from './page-values.ts';

/** The points of one page, with their times in the file's unit. */
export interface PagePoints {
  readonly ticks: BigInt64Array;
  readonly column: Column;
}

/** Reads the pages of one chunk in turn. */
export class PageReader {
  private readonly cursor: ByteCursor;
  private readonly chunk: Chunk;
  private readonly kind: ColumnKind;
  private readonly unpacker: BlockUnpacker;
  private readonly host: Host;

  constructor(pages: Uint8Array, chunk: Chunk, kind: ColumnKind, unpacker: BlockUnpacker, host: Host) {
    this.cursor = new ByteCursor(pages, host);
    this.chunk = chunk;
    this.kind = kind;
    this.unpacker = unpacker;
    this.host = host;
  }

  get hasMore(): boolean {
    return this.cursor.remaining > 0;
  }

  /** The next page of a chunk of aligned times. */
  async readTimes(): Promise<BigInt64Array> {
    return intact(decodeTimes(restOfPage(await this.unpack(), this.kind.decoder, 64)));
  }

  /** The next page of a series that is not aligned. The encoding of its times is a setting of the writer, and is not recorded. */
  async readPoints(): Promise<PagePoints> {
    const page = await this.unpack();
    const bytes = page.bytes(page.varint());
    if (bytes.length > MAX_PAGE_BYTES) {
      throw new MalformedError();
    }
    const ticks = intact(
      decodeTimes({ decoder: 'ts2diff', width: 64, bytes }) ?? decodeTimes({ decoder: 'fixed', width: 64, bytes })
    );
    return { ticks, column: readValues(page, ticks.length, this.kind, this.host) };
  }

  /** The next page of aligned values, given the times of its rows. Nothing if all of them are null. */
  async readAligned(rowTicks: BigInt64Array | undefined): Promise<PagePoints | undefined> {
    const page = await this.unpack();
    if (page.remaining === 0) {
      return undefined;
    }
    if (page.int32() !== rowTicks?.length) {
      throw new MalformedError();
    }
    const ticks = presentTimes(rowTicks, page.bytes(Math.ceil(rowTicks.length / 8)));
    return ticks.length > 0 ? { ticks, column: readValues(page, ticks.length, this.kind, this.host) } : undefined;
  }

  private async unpack(): Promise<ByteCursor> {
    const { cursor, host } = this;
    const size = cursor.varint();
    if (size === 0) {
      return new ByteCursor(new Uint8Array(0), host);
    }
    const storedSize = cursor.varint();
    if (!this.chunk.hasOnePage) {
      this.skipStatistics();
    }
    return new ByteCursor(intact(await this.unpacker.unpack(this.kind.codec, cursor.bytes(storedSize), size)), host);
  }

  private skipStatistics(): void {
    const { cursor } = this;
    const [bytes, strings] = this.kind.type.statistics;
    // The count, and the first and last times, come first.
    cursor.varint();
    cursor.skip(16 + bytes);
    for (let i = 0; i < strings; i++) {
      cursor.skip(cursor.int32());
    }
  }
}
