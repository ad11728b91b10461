import type { Codec } from '../host/decompression.ts';
import type { TextEncoding } from '../host/host.ts';
import type { Kernels } from '../kernels/instance.ts';

/** JSON, and bytes that are shared between threads rather than copied: nobody may write to them afterwards. */
export type Outgoing = readonly [json: string, buffers: readonly Uint8Array[]];
export type Incoming = readonly [json: string, buffers: readonly ArrayBuffer[]];

/** What pkg/script gives the bundle. */
export interface Bridge {
  /** The kernels, translated into Go. */
  readonly kernels: Kernels;
  /** Asks one of Go's services. Rejects with a sentence. */
  request(service: string, message: Outgoing): Promise<Incoming>;
  /** Whether the present call should stop. If it does not, it is soon stopped, and its runtime is lost. */
  cancelled(): boolean;
  /** Fails the present call with the message, if it is still running by then. */
  stopAfter(milliseconds: number, message: string): void;
  /** Names the user's function that is running, or none with the empty text. */
  announce(name: string): void;
  /** Interrupts the work if it takes longer, and carries on. */
  runWithin<T>(milliseconds: number, work: () => T): readonly [isFinished: true, result: T] | readonly [false];
  /** Gives the value of a classic script. */
  runScript(name: string, source: string): unknown;
  zoneOffset(zone: string, time: number): number | null;
  decodeText(bytes: Uint8Array, encoding: TextEncoding): string;
  encodeText(text: string): ArrayBuffer;
  /** Gives a function that unpacks the next piece, which is empty at the end, and tells how much has been consumed. */
  openGzip(packed: Uint8Array): () => readonly [piece: ArrayBuffer, consumed: number];
  decompress(codec: Codec, packed: Uint8Array, size: number): ArrayBuffer;
}

/** What the bundle gives pkg/script. A rejection loses the runtime. */
export type Handler = (method: string, argument: Incoming) => Promise<Outgoing>;

/** Gathers the arrays that go with a message. */
export class Attachments {
  readonly buffers: Uint8Array[] = [];

  /** Gives the array's index among the message's buffers. */
  add({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    return this.buffers.push(new Uint8Array(buffer, byteOffset, byteLength)) - 1;
  }
}
