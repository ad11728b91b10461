// Stand-ins for the two web classes that hyparquet makes as it loads. The build puts them in place of the globals that
// goja lacks, so users' functions do not see them.
import type { Host } from '../host/host.ts';

let codec: Pick<Host, 'decodeText' | 'encodeText'> | undefined;

export function installTextCodec(host: Pick<Host, 'decodeText' | 'encodeText'>): void {
  codec = host;
}

class Utf8Decoder {
  decode(bytes: Uint8Array): string | undefined {
    return codec?.decodeText(bytes, 'utf-8');
  }
}

class Utf8Encoder {
  encode(text: string): Uint8Array | undefined {
    return codec?.encodeText(text);
  }
}

export { Utf8Decoder as TextDecoder, Utf8Encoder as TextEncoder };
