// Turns values that hold typed arrays, infinities and big integers into JSON and buffers, and back.
import type { Host } from '../../host/host.ts';
import { joinSections, splitSections } from '../../sources/files/bytes/sections.ts';
import { bytesOfArray, ownBuffer } from '../../sources/files/bytes/views.ts';

const ARRAY_TYPES = { Float64Array, BigInt64Array, Uint8Array };

type Marker = { $number: string } | { $bigint: string } | { $array: keyof typeof ARRAY_TYPES; index: number };

export function toJson(value: unknown, buffers: Uint8Array[] = []): string {
  // Series that share their times still do on the other side, and so need no join.
  const indexes = new Map<ArrayBufferView, number>();
  return JSON.stringify(value, (key, part: unknown): unknown => {
    if (typeof part === 'number') {
      return Number.isFinite(part) ? part : { $number: String(part) };
    }
    if (ArrayBuffer.isView(part)) {
      const index = indexes.get(part) ?? buffers.push(bytesOfArray(part)) - 1;
      indexes.set(part, index);
      return { $array: part.constructor.name, index };
    }
    if (key === 'summary') {
      return undefined;
    }
    return typeof part === 'bigint' ? { $bigint: String(part) } : part;
  });
}

export function fromJson<T>(json: string, buffers: readonly ArrayBuffer[] = []): T {
  const arrays: unknown[] = [];
  const revive = (marker: Marker): unknown => {
    if ('$array' in marker) {
      arrays[marker.index] ??= new ARRAY_TYPES[marker.$array](buffers[marker.index]);
      return arrays[marker.index];
    }
    if ('$bigint' in marker) {
      return BigInt(marker.$bigint);
    }
    return '$number' in marker ? Number(marker.$number) : marker;
  };
  return JSON.parse(json, (_, part: unknown) =>
    typeof part === 'object' && part ? revive(part as Marker) : part
  ) as T;
}

export function toBytes(value: unknown, host: Pick<Host, 'encodeText'>): Uint8Array {
  const buffers: Uint8Array[] = [];
  const json = toJson(value, buffers);
  return joinSections([host.encodeText(json), ...buffers]);
}

/** Nothing if the bytes are not as `toBytes` made them. */
export function fromBytes<T>(bytes: Uint8Array, host: Pick<Host, 'decodeText'>): T | undefined {
  const [json, ...buffers] = splitSections(bytes) ?? [];
  return json && fromJson<T>(host.decodeText(json, 'utf-8'), buffers.map(ownBuffer));
}
