// A server never changes a sealed file. It records deletions beside it, in `.mods2`, or in `.mods` before version 2.
import type { Host } from '../../../../host/host.ts';
import { type Pattern, patternMatches, type PatternStep } from '../../../../paths/pattern.ts';
import type { TagValue } from '../../../../paths/table-path.ts';
import { unreadable } from '../../import-context.ts';
import type { FileToImport } from '../../import-types.ts';
import { ByteCursor, MalformedError } from './byte-cursor.ts';
import { type DeviceId, readDeviceId, rootedPath } from './devices.ts';

const TABLE_DELETION = 0;
const TREE_DELETION = 1;
const EARLIEST = -(2n ** 63n);
const MAX_TEST_DEPTH = 32;

export interface Deletion {
  /** In the file's unit. Both ends are deleted. */
  readonly from: bigint;
  readonly to: bigint;
  /** Chunks from this offset on were written after the deletion. */
  readonly before: number;
  applies(device: DeviceId, name: string): boolean;
}

type DeviceTest = (device: DeviceId) => boolean;

export async function readDeletions(file: FileToImport, host: Host): Promise<Deletion[]> {
  const [records, lines] = await Promise.all(['.mods2', '.mods'].map((ending) => file.companion?.(file.name + ending)));
  try {
    return [...(records ? readRecords(records, host) : []), ...(lines ? readLines(lines, host) : [])];
  } catch (error) {
    if (error instanceof MalformedError) {
      throw unreadable(
        'The list of deletions beside it is damaged. Copy its .mods2 or .mods file again, or remove that to see deleted points too.'
      );
    }
    throw error;
  }
}

/** The stretches of the ascending times that no deletion covers, as pairs of a first index and an end. */
export function survivingRanges(ticks: BigInt64Array, deletions: readonly Deletion[]): Array<[number, number]> {
  const deleted = deletions.map(({ from, to }) => [countBelow(ticks, from), countBelow(ticks, to + 1n)]);
  const ranges: Array<[number, number]> = [];
  let start = 0;
  for (const [from, to] of [...deleted.sort(([a], [b]) => a - b), [ticks.length, ticks.length]]) {
    if (from > start) {
      ranges.push([start, from]);
    }
    start = Math.max(start, from, to);
  }
  return ranges;
}

function countBelow(ticks: BigInt64Array, bound: bigint): number {
  let low = 0;
  for (let high = ticks.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (ticks[middle] < bound) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

function readRecords(bytes: Uint8Array, host: Host): Deletion[] {
  const cursor = new ByteCursor(bytes, host);
  const deletions: Deletion[] = [];
  while (cursor.remaining > 0) {
    const kind = cursor.byte();
    if (kind !== TREE_DELETION && kind !== TABLE_DELETION) {
      throw new MalformedError();
    }
    const span = { from: cursor.int64(), to: cursor.int64(), before: Infinity };
    deletions.push({ ...span, applies: kind === TREE_DELETION ? treeTest(cursor.string()) : readTableTest(cursor) });
  }
  return deletions;
}

/** `DELETION,<pattern>,<offset>,<from>,<to>`. The oldest lines have no `<from>`. */
function readLines(bytes: Uint8Array, host: Host): Deletion[] {
  const lines = host.decodeText(bytes, 'utf-8').split(/\r?\n/);
  return lines
    .filter((line) => line.startsWith('DELETION,'))
    .map((line) => {
      const match = /^DELETION,(.*?),(-?\d+),(?:(-?\d+),)?(-?\d+)$/.exec(line);
      if (!match) {
        throw new MalformedError();
      }
      const [, pattern, offset, from, to] = match;
      return { from: BigInt(from ?? EARLIEST), to: BigInt(to), before: Number(offset), applies: treeTest(pattern) };
    });
}

function treeTest(text: string): Deletion['applies'] {
  const names = rootedPath([text]);
  if (!names) {
    throw new MalformedError();
  }
  const pattern: Pattern = names.map((name): PatternStep => {
    if (name === '**') {
      return { kind: 'deep' };
    }
    // A star in backquotes is a part of the name.
    const isGlob = name.includes('*') && !text.includes(`\`${name}\``);
    return isGlob ? { kind: 'glob', parts: name.split('*') } : { kind: 'name', name };
  });
  return (device, name) => patternMatches(pattern, rootedPath([...device, name]) ?? []);
}

function readTableTest(cursor: ByteCursor): Deletion['applies'] {
  const table = cursor.string();
  const test = readDeviceTest(cursor, 0);
  const fields = cursor.list(cursor.signedVarint(), () => cursor.string());
  return (device, name) => device[0] === table && test(device) && (fields.length === 0 || fields.includes(name));
}

function readDeviceTest(cursor: ByteCursor, depth: number): DeviceTest {
  // Trailing nulls are left off a device.
  const part = (device: DeviceId, index: number): TagValue => device[index] ?? null;
  switch (depth < MAX_TEST_DEPTH ? cursor.byte() : undefined) {
    case 0:
      return () => true;
    case 1: {
      const wanted = readDeviceId(cursor, 4);
      return (device) => [...device, ...wanted].every((_, i) => part(device, i) === part(wanted, i));
    }
    case 2: {
      const value = cursor.nullableString();
      const index = cursor.signedVarint();
      return (device) => part(device, index) === value;
    }
    case 3: {
      const tests = cursor.list(cursor.signedVarint(), () => readDeviceTest(cursor, depth + 1));
      return (device) => tests.every((test) => test(device));
    }
    default:
      throw new MalformedError();
  }
}
