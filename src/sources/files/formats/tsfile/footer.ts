import type { Host } from '../../../../host/host.ts';
import { asciiText } from '../../bytes/ascii.ts';
import { readRange } from '../../bytes/byte-stream.ts';
import { unreadable } from '../../import-context.ts';
import type { ByteSource } from '../../import-types.ts';
import { ByteCursor, MalformedError } from './byte-cursor.ts';
import { type DeviceId, readDeviceId, type Version } from './devices.ts';

const MAGIC = 'TsFile';
/** The magic and the version. */
export const HEADER_BYTES = MAGIC.length + 1;
/** The footer's length and the magic. */
const TRAILER_BYTES = 4 + MAGIC.length;
const INTERNAL_DEVICE_NODE = 0;

/** What a sealed file says at its end. */
export interface Footer {
  /** The offset at which the chunks end and the index begins. */
  readonly dataEnd: number;
  readonly tables: ReadonlySet<string>;
  /** The roots of the index of devices. */
  readonly nodes: readonly IndexNode[];
}

interface IndexNode {
  readonly children: ReadonlyArray<{ readonly device: DeviceId; readonly offset: number }>;
  readonly end: number;
  /** Whether the children are further nodes, each keyed by its first device. */
  readonly isInternal: boolean;
}

export async function readVersion(source: ByteSource): Promise<Version> {
  const version = (await source.read(0, HEADER_BYTES)).at(MAGIC.length);
  if (version === 3 || version === 4) {
    return version;
  }
  // Versions 1 and 2 spell themselves in digits, as `000002`.
  const which = version === 0x30 ? 'from IoTDB 0.11 or earlier' : `of version ${version}`;
  throw unreadable(`It is a TsFile ${which}, and only versions 3 and 4 are supported. Export it from IoTDB as CSV.`);
}

/** Nothing for a file that is still being written, or was cut short. */
export async function readFooter(source: ByteSource, version: Version, host: Host): Promise<Footer | undefined> {
  const end = source.size - TRAILER_BYTES;
  const trailer = end < HEADER_BYTES ? undefined : await source.read(end, TRAILER_BYTES);
  if (!trailer || asciiText(trailer, 4, trailer.length) !== MAGIC) {
    return undefined;
  }
  const length = new ByteCursor(trailer, host).int32();
  if (length < 0 || length > end - HEADER_BYTES) {
    throw new MalformedError();
  }
  const cursor = new ByteCursor(await readRange(source, end - length, length), host);
  const nodes = version === 3 ? [readNode(cursor, version)] : cursor.list(cursor.varint(), () => readTableNode(cursor));
  const tables = new Set(version === 3 ? [] : cursor.list(cursor.varint(), () => readTableName(cursor)));
  const dataEnd = Number(cursor.int64());
  if (dataEnd < HEADER_BYTES || dataEnd > end - length) {
    throw new MalformedError();
  }
  if (version === 4 && (readProperties(cursor).get('encryptLevel') ?? '0') !== '0') {
    throw unreadable('It is an encrypted TsFile. Query it through IoTDB, or export it as CSV.');
  }
  return { dataEnd, tables, nodes };
}

/** Every device of the file, from its index. */
export async function readDevices(
  source: ByteSource,
  footer: Footer,
  version: Version,
  host: Host
): Promise<DeviceId[]> {
  const devices: DeviceId[] = [];
  const nodes = [...footer.nodes];
  // Nodes never overlap, so an index that reads more than the file holds refers to itself.
  let unreadBytes = source.size;
  for (const { children, end, isInternal } of nodes) {
    for (const [i, { device, offset }] of children.entries()) {
      if (!isInternal) {
        devices.push(device);
        continue;
      }
      const length = (children.at(i + 1)?.offset ?? end) - offset;
      unreadBytes -= length;
      if (offset < 0 || length <= 0 || unreadBytes < 0) {
        throw new MalformedError();
      }
      nodes.push(readNode(new ByteCursor(await readRange(source, offset, length), host), version));
    }
  }
  return devices;
}

function readNode(cursor: ByteCursor, version: Version): IndexNode {
  const children = cursor.list(cursor.varint(), () => ({
    device: readDeviceId(cursor, version),
    offset: Number(cursor.int64()),
  }));
  return { children, end: Number(cursor.int64()), isInternal: cursor.byte() === INTERNAL_DEVICE_NODE };
}

function readTableNode(cursor: ByteCursor): IndexNode {
  cursor.string();
  return readNode(cursor, 4);
}

/** Skips the table's columns, since each chunk repeats what is needed of them. */
function readTableName(cursor: ByteCursor): string {
  const table = cursor.string();
  const skipString = (): void => cursor.skip(cursor.int32());
  cursor.list(cursor.varint(), () => {
    skipString();
    // The type, the encoding and the compression, then pairs of properties, then the role.
    cursor.skip(3);
    cursor.list(2 * cursor.int32(), skipString);
    cursor.skip(4);
  });
  return table;
}

/** They follow a Bloom filter. Early writers leave out either. */
function readProperties(cursor: ByteCursor): Map<string, string> {
  const filterBytes = cursor.remaining > 0 ? cursor.varint() : 0;
  if (filterBytes > 0) {
    cursor.skip(filterBytes);
    cursor.varint();
    cursor.varint();
  }
  const count = cursor.remaining > 0 ? cursor.signedVarint() : 0;
  return new Map(cursor.list(count, () => [cursor.string(), cursor.string()] as const));
}
