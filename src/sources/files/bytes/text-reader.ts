import type { Host, TextEncoding } from '../../../host/host.ts';
import type { ImportEnvironment } from '../import-context.ts';
import type { ByteSource } from '../import-types.ts';
import { type ByteStream, concatBytes, readRange, streamSource, type UnpackedStream } from './byte-stream.ts';
import { needsTranscoding, sniffEncoding, wholeCharactersLength } from './encoding.ts';
import { GzipReader, isGzip } from './gzip.ts';

const HEAD_BYTES = 4096;

/**
 * A file's text, unpacked and without a byte order mark, in which every byte below 0x80 is ASCII. It is UTF-8 if the
 * encoding `needsTranscoding`, and is otherwise left as it is.
 */
export interface TextReader extends ByteStream {
  /** How many of the file's bytes the pieces so far stand for. Unless the file is packed, a later reading may start there. */
  readonly offset: number;
  readonly isPacked: boolean;
  /** The file's encoding, if it was given or the first bytes prove it. */
  readonly encoding: TextEncoding | undefined;
}

export interface TextOptions {
  readonly encoding?: TextEncoding;
  /** The `offset` of an earlier reader of this file. */
  readonly offset?: number;
  /** The most bytes of a file that is not packed to read at once. */
  readonly stepBytes?: number;
}

export async function openText(
  source: ByteSource,
  environment: Pick<ImportEnvironment, 'host' | 'limits'>,
  { encoding, offset = 0, stepBytes }: TextOptions = {}
): Promise<TextReader> {
  if (source.convert) {
    const text = source.convert();
    return new DecodingReader(text, 'utf-8', environment.host, text);
  }
  const head = await source.read(0, Math.min(HEAD_BYTES, source.size));
  if (!isGzip(head)) {
    const sniffed = sniffEncoding(head);
    const start = Math.max(offset, sniffed.markLength);
    const stream = streamSource(source, start, stepBytes);
    return new DecodingReader(stream, encoding ?? sniffed.encoding, environment.host, start);
  }
  const gzip = await GzipReader.open(await readRange(source, 0, source.size), environment);
  const first = (await gzip.next()) ?? new Uint8Array(0);
  const sniffed = sniffEncoding(first);
  const stream = startingWith(first.subarray(sniffed.markLength), gzip);
  return new DecodingReader(stream, encoding ?? sniffed.encoding, environment.host, gzip);
}

function startingWith(first: Uint8Array, rest: ByteStream): ByteStream {
  const waiting = first.length > 0 ? [first] : [];
  return { next: async () => waiting.pop() ?? rest.next() };
}

class DecodingReader implements TextReader {
  readonly encoding: TextEncoding | undefined;
  private readonly stream: ByteStream;
  private readonly host: Host;
  /** The offset at which the stream began, or the reader that unpacks it. */
  private readonly origin: number | UnpackedStream;
  private delivered = 0;
  /** The start of a character that the next piece completes. */
  private held: Uint8Array = new Uint8Array(0);

  constructor(stream: ByteStream, encoding: TextEncoding | undefined, host: Host, origin: number | UnpackedStream) {
    this.stream = stream;
    this.encoding = encoding;
    this.host = host;
    this.origin = origin;
  }

  get isPacked(): boolean {
    return typeof this.origin !== 'number';
  }

  get offset(): number {
    return typeof this.origin === 'number' ? this.origin + this.delivered : this.origin.consumed;
  }

  async next(): Promise<Uint8Array | undefined> {
    const { encoding, host } = this;
    const piece = await this.stream.next();
    if (!piece || !needsTranscoding(encoding)) {
      this.delivered += piece?.length ?? 0;
      return piece;
    }
    const bytes = this.held.length > 0 ? concatBytes([this.held, piece]) : piece;
    const length = wholeCharactersLength(bytes, encoding);
    this.held = bytes.subarray(length);
    this.delivered += length;
    return length > 0 ? host.encodeText(host.decodeText(bytes.subarray(0, length), encoding)) : this.next();
  }
}
