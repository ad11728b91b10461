// Reads the directory of a zip archive, and unpacks its entries within the limits.
import type { QueryError } from '../../../../diagnostics/errors.ts';
import { collect, concatBytes, readRange } from '../../bytes/byte-stream.ts';
import { checkUnpackedSize, GzipReader } from '../../bytes/gzip.ts';
import { viewOf } from '../../bytes/views.ts';
import { type ImportEnvironment, quoted, unreadable } from '../../import-context.ts';
import type { ByteSource } from '../../import-types.ts';

const END_SIGNATURE = 0x06054b50;
const ENTRY_SIGNATURE = 0x02014b50;
const END_BYTES = 22;
const ENTRY_BYTES = 46;
const LOCAL_HEADER_BYTES = 30;
const MAX_COMMENT_BYTES = 0xffff;
/** In a field of 32 bits, it says that the value is in the entry's Zip64 extension. */
const IN_EXTENSION = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);

export interface ZipEntry {
  readonly name: string;
  unpack(): Promise<Uint8Array>;
}

interface EntryRecord {
  readonly name: string;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

export async function readZip(source: ByteSource, environment: ImportEnvironment): Promise<ZipEntry[]> {
  const tailStart = Math.max(0, source.size - END_BYTES - MAX_COMMENT_BYTES);
  const tail = viewOf(await readRange(source, tailStart, source.size));
  let end = tail.byteLength - END_BYTES;
  while (end >= 0 && tail.getUint32(end, true) !== END_SIGNATURE) {
    end--;
  }
  const start = end < 0 ? Infinity : tail.getUint32(end + 16, true);
  if (start > source.size) {
    throw damaged();
  }
  const records = readDirectory(await readRange(source, start, tail.getUint32(end + 12, true)), environment);
  // Entries that overlap are how a small archive unpacks to terabytes, so the sizes are added up.
  let unpacked = 0;
  return records.map((record) => ({
    name: record.name,
    unpack() {
      unpacked += record.size;
      checkUnpackedSize(unpacked, source.size, environment.limits, 'zip');
      return unpack(record, source, environment);
    },
  }));
}

function readDirectory(bytes: Uint8Array, { host }: ImportEnvironment): EntryRecord[] {
  const view = viewOf(bytes);
  const records: EntryRecord[] = [];
  for (let at = 0; at < bytes.length;) {
    if (at + ENTRY_BYTES > bytes.length || view.getUint32(at, true) !== ENTRY_SIGNATURE) {
      throw damaged();
    }
    const nameEnd = at + ENTRY_BYTES + view.getUint16(at + 28, true);
    const extraEnd = nameEnd + view.getUint16(at + 30, true);
    const name = bytes.subarray(at + ENTRY_BYTES, nameEnd);
    const asUtf8 = host.decodeText(name, 'utf-8');
    const wide = zip64Values(viewOf(bytes.subarray(nameEnd, extraEnd)));
    const [size, packedSize, offset] = [24, 20, 42].map((field) => {
      const value = view.getUint32(at + field, true);
      return value === IN_EXTENSION ? (wide.shift() ?? Infinity) : value;
    });
    records.push({
      name: (asUtf8.includes('\ufffd') ? host.decodeText(name, 'windows-1252') : asUtf8).replaceAll('\\', '/'),
      isEncrypted: (view.getUint16(at + 8, true) & 1) === 1,
      method: view.getUint16(at + 10, true),
      crc: view.getUint32(at + 16, true),
      size,
      packedSize,
      offset,
    });
    at = extraEnd + view.getUint16(at + 32, true);
  }
  return records;
}

function zip64Values(extra: DataView): number[] {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) === 1) {
      const length = Math.floor(Math.min(extra.getUint16(at + 2, true), extra.byteLength - at - 4) / 8);
      return Array.from({ length }, (_, index) => Number(extra.getBigUint64(at + 4 + 8 * index, true)));
    }
  }
  return [];
}

async function unpack(record: EntryRecord, source: ByteSource, environment: ImportEnvironment): Promise<Uint8Array> {
  const { name, method, offset, packedSize, size } = record;
  if (record.isEncrypted) {
    throw unreadable(`${quoted(name)} in it has a password. Unpack it first.`);
  }
  if (method !== STORED && method !== DEFLATED) {
    throw unreadable(
      `${quoted(name)} in it is packed by a method other than Deflate, which is not supported. Unpack it first.`
    );
  }
  if (offset + LOCAL_HEADER_BYTES + packedSize > source.size || (method === STORED && size !== packedSize)) {
    throw damaged();
  }
  const header = viewOf(await readRange(source, offset, LOCAL_HEADER_BYTES));
  const start = offset + LOCAL_HEADER_BYTES + header.getUint16(26, true) + header.getUint16(28, true);
  const packed = await readRange(source, start, packedSize);
  // As gzip, the host unpacks it with its own code, and verifies its checksum.
  const trailer = new Uint8Array(Uint32Array.of(record.crc, size).buffer);
  const gzip = concatBytes([GZIP_HEADER, ...(method === STORED ? asStoredBlocks(packed) : [packed]), trailer]);
  const bytes = await collect(await GzipReader.open(gzip, environment), size + 1).catch((error: QueryError) => {
    throw error.kind === 'data' ? damaged() : error;
  });
  if (bytes.length !== size) {
    throw damaged();
  }
  return bytes;
}

/** Deflate's form for bytes that are not packed. */
function asStoredBlocks(bytes: Uint8Array): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  for (let at = 0; at === 0 || at < bytes.length; at += 0xffff) {
    const block = bytes.subarray(at, at + 0xffff);
    const { length } = block;
    pieces.push(Uint8Array.of(Number(at + length === bytes.length), length, length >> 8, ~length, ~length >> 8), block);
  }
  return pieces;
}

function damaged(): QueryError {
  return unreadable('Its zip data is damaged or cut short. Pack or copy it again.');
}
