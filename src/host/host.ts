import type { Folder } from './folder.ts';
import type { IotdbTransport } from './iotdb-transport.ts';

export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252' | 'gbk';

/** What plain ECMAScript lacks. The browser, Node and the Go backend each supply it. */
export interface Host {
  /** Epoch milliseconds. */
  now(): number;
  /** Milliseconds by which an IANA zone is ahead of UTC at an instant, or nothing for an unknown zone. */
  zoneOffset(zone: string, time: number): number | undefined;
  /** Malformed bytes become U+FFFD, and a byte order mark is kept. */
  decodeText(bytes: Uint8Array, encoding: TextEncoding): string;
  readonly folder?: Folder;
  readonly iotdb?: IotdbTransport;
}
