import type { DataType } from '../series/data-type.ts';
import type { Series } from '../series/series.ts';
import type { Attachments } from './bridge.ts';

/** A series on its way from one runtime to another. The numbers are indexes among the message's buffers. */
export interface PackedSeries {
  readonly type: DataType;
  readonly times: number;
  readonly values: number;
  readonly exact?: number;
  readonly dictionary?: readonly string[];
}

/** Series that share their times still do when unpacked, and so need no join. */
export function packSeries(all: readonly Series[], attachments: Attachments): PackedSeries[] {
  const attached = new Map<ArrayBufferLike, Map<string, number>>();
  const attachTimes = (times: Float64Array): number => {
    const views = attached.get(times.buffer) ?? new Map<string, number>();
    const view = `${times.byteOffset}+${times.length}`;
    const index = views.get(view) ?? attachments.add(times);
    attached.set(times.buffer, views.set(view, index));
    return index;
  };
  return all.map(({ type, times, values, exact, dictionary }) => ({
    type,
    times: attachTimes(times),
    values: attachments.add(values),
    exact: exact && attachments.add(exact),
    dictionary,
  }));
}

export function unpackSeries(all: readonly PackedSeries[], buffers: readonly ArrayBuffer[]): Series[] {
  const doubles = buffers.map((buffer) => new Float64Array(buffer));
  return all.map(({ type, times, values, exact, dictionary }) => ({
    type,
    times: doubles[times],
    values: doubles[values],
    exact: exact === undefined ? undefined : new BigInt64Array(buffers[exact]),
    dictionary,
  }));
}
