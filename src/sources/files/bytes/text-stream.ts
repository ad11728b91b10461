import type { TextEncoding } from '../../../host/host.ts';
import type { ImportContext } from '../import-context.ts';
import { joinBytes } from './ascii.ts';
import { needsTranscoding, sniffEncoding, Transcoder } from './encoding.ts';
import { isGzip, Unpacker } from './gunzip.ts';

/** Enough to tell gzip, and the encoding, by. */
const HEAD = 64;

/** Gathers the first bytes of a stream until they can be judged, and then lets everything through. */
class Lookahead {
  private held: Uint8Array | undefined = new Uint8Array(0);
  private readonly judge: (head: Uint8Array) => number;
  private readonly consume: (bytes: Uint8Array) => void;

  /** `judge` returns how many bytes to drop. */
  constructor(judge: (head: Uint8Array) => number, consume: (bytes: Uint8Array) => void) {
    this.judge = judge;
    this.consume = consume;
  }

  push(bytes: Uint8Array): void {
    if (!this.held) {
      this.consume(bytes);
    } else if ((this.held = joinBytes(this.held, bytes)).length >= HEAD) {
      this.end();
    }
  }

  end(): void {
    const head = this.held;
    this.held = undefined;
    if (head) {
      this.consume(head.subarray(this.judge(head)));
    }
  }
}

/** Turns a file's bytes into text in which every byte below 0x80 is ASCII: unpacked, and without a byte order mark. */
export class TextStream {
  /** Of the text that it gives, if the options or the first bytes have told. */
  encoding: TextEncoding | undefined;
  private readonly context: ImportContext;
  private readonly packed: Lookahead;
  private readonly plain: Lookahead;
  private unpacker: Unpacker | undefined;
  private transcoder: Transcoder | undefined;

  constructor(context: ImportContext, consume: (text: Uint8Array) => void) {
    this.context = context;
    this.plain = new Lookahead(
      (head) => this.settleEncoding(head),
      (bytes) => consume(this.transcoder?.convert(bytes) ?? bytes)
    );
    this.packed = new Lookahead(
      (head) => {
        this.unpacker = isGzip(head) ? new Unpacker(context.limits, (piece) => this.plain.push(piece)) : undefined;
        return 0;
      },
      (bytes) => (this.unpacker ?? this.plain).push(bytes)
    );
  }

  get isPacked(): boolean {
    return this.unpacker !== undefined;
  }

  push(bytes: Uint8Array): void {
    this.packed.push(bytes);
  }

  /** Gives all the text that is held back. Unless the file is packed, more bytes may follow. */
  end(): void {
    this.packed.end();
    this.unpacker?.end();
    this.plain.end();
  }

  private settleEncoding(head: Uint8Array): number {
    const { options, lessons, findings, host } = this.context;
    const { encoding: sniffed, markLength } = sniffEncoding(head);
    const encoding = options.encoding ?? lessons.encoding?.name ?? (sniffed === 'utf-8' ? undefined : sniffed);
    findings.guess('encoding', encoding ?? 'utf-8', lessons.encoding?.doubt);
    this.transcoder = needsTranscoding(encoding) ? new Transcoder(encoding, host) : undefined;
    this.encoding = this.transcoder ? 'utf-8' : (encoding ?? sniffed);
    return markLength;
  }
}
