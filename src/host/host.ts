import type { Decompression } from './decompression.ts';
import type { IotdbTransport } from './iotdb-transport.ts';

export const TEXT_ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'gbk',
  'big5',
  'shift_jis',
  'euc-kr',
] as const;

export type TextEncoding = (typeof TEXT_ENCODINGS)[number];

/** What plain ECMAScript lacks. The browser, Node and the Go backend each supply it. */
export interface Host extends Decompression {
  /** Epoch milliseconds. */
  now(): number;
  /** Milliseconds by which an IANA zone is ahead of UTC at an instant, or nothing for an unknown zone. */
  zoneOffset(zone: string, time: number): number | undefined;
  /** Malformed bytes become U+FFFD, and a byte order mark is kept. */
  decodeText(bytes: Uint8Array, encoding: TextEncoding): string;
  /** As UTF-8. */
  encodeText(text: string): Uint8Array;
  readonly iotdb?: IotdbTransport;
}
