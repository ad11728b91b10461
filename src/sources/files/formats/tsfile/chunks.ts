// A TsFile's data is a run of groups. Each names a device, and then holds chunks, each with the pages of one column.
// Reading them in order needs no index, so it also serves for a file that has not been sealed.
import type { Host } from '../../../../host/host.ts';
import type { SourceWindow } from '../../bytes/source-window.ts';
import { ByteCursor, MalformedError } from './byte-cursor.ts';
import { type DeviceId, readDeviceId, type Version } from './devices.ts';
import { HEADER_BYTES } from './footer.ts';

const GROUP_MARK = 0x00;
const INDEX_MARK = 0x02;
/** Two numbers follow that only a server needs. */
const OPERATIONS_MARK = 0x04;
const SEVERAL_PAGES = 0x01;
const ONE_PAGE = 0x05;
const ROLES = ['times and values', 'values', 'times'] as const;
const MAX_HEADER_BYTES = 64 * 1024;

export interface Chunk {
  readonly name: string;
  /** The columns of an aligned device keep their times in chunks of their own. */
  readonly role: (typeof ROLES)[number];
  readonly hasOnePage: boolean;
  readonly type: number;
  readonly compression: number;
  readonly encoding: number;
  readonly offset: number;
  readonly pagesOffset: number;
  readonly pagesLength: number;
}

export interface ChunkGroup {
  readonly device: DeviceId;
  readonly chunks: readonly Chunk[];
}

/** Lists the groups in order, reading only their headers. */
export class GroupScanner {
  /** The offset after the last whole item. */
  offset = HEADER_BYTES;
  private readonly window: SourceWindow;
  private readonly version: Version;
  private readonly host: Host;
  private end: number;

  constructor(window: SourceWindow, end: number, version: Version, host: Host) {
    this.window = window;
    this.end = end;
    this.version = version;
    this.host = host;
  }

  /** Nothing once the data ends, or the next item is cut off or unknown. */
  async next(): Promise<ChunkGroup | undefined> {
    let device: DeviceId | undefined;
    const chunks: Chunk[] = [];
    while (this.offset < this.end) {
      const length = Math.min(MAX_HEADER_BYTES, this.end - this.offset);
      const cursor = new ByteCursor(await this.window.read(this.offset, length), this.host);
      try {
        const mark = cursor.byte();
        if (mark === INDEX_MARK || (mark === GROUP_MARK && device)) {
          break;
        }
        let pagesLength = 0;
        if (mark === GROUP_MARK) {
          device = readDeviceId(cursor, this.version);
        } else if (mark === OPERATIONS_MARK) {
          cursor.skip(16);
        } else {
          const chunk = this.readChunk(mark, cursor);
          chunks.push(chunk);
          pagesLength = chunk.pagesLength;
        }
        this.offset += cursor.position + pagesLength;
      } catch (error) {
        if (!(error instanceof MalformedError)) {
          throw error;
        }
        this.end = this.offset;
      }
    }
    if (!device && chunks.length > 0) {
      throw new MalformedError();
    }
    return device && { device, chunks };
  }

  private readChunk(mark: number, cursor: ByteCursor): Chunk {
    const role = ROLES.at(mark >> 6);
    const pages = mark & 0x3f;
    const name = cursor.string();
    const pagesLength = cursor.varint();
    const [type, compression, encoding] = cursor.bytes(3);
    const { offset } = this;
    const pagesOffset = offset + cursor.position;
    if (!role || (pages !== ONE_PAGE && pages !== SEVERAL_PAGES) || pagesOffset + pagesLength > this.end) {
      throw new MalformedError();
    }
    return {
      name,
      role,
      hasOnePage: pages === ONE_PAGE,
      type,
      compression,
      encoding,
      offset,
      pagesOffset,
      pagesLength,
    };
  }
}

/**
 * For each chunk of aligned values, the chunk that holds its times. A compaction may write all the times before most of
 * the values, so a column with one chunk for each chunk of times is paired in order. Some writers leave out a chunk
 * that has only nulls, so any other column's chunks go with the nearest times before them.
 */
export function pairWithTimes(chunks: readonly Chunk[]): Map<Chunk, Chunk | undefined> {
  const timeChunks: Chunk[] = [];
  const columns = new Map<string, Chunk[]>();
  const pairs = new Map<Chunk, Chunk | undefined>();
  for (const chunk of chunks) {
    if (chunk.role === 'times') {
      timeChunks.push(chunk);
    } else if (chunk.role === 'values') {
      const column = columns.get(chunk.name) ?? [];
      column.push(chunk);
      columns.set(chunk.name, column);
      pairs.set(chunk, timeChunks.at(-1));
    }
  }
  for (const column of columns.values()) {
    if (column.length === timeChunks.length) {
      column.forEach((chunk, i) => pairs.set(chunk, timeChunks[i]));
    }
  }
  return pairs;
}
