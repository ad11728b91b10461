import type { Host } from './host.ts';

const formats = new Map<string, Intl.DateTimeFormat | undefined>();

function offsetFormat(zone: string): Intl.DateTimeFormat | undefined {
  if (!formats.has(zone)) {
    try {
      formats.set(zone, new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' }));
    } catch {
      return undefined;
    }
  }
  return formats.get(zone);
}

/** The host wherever the web's standard APIs exist: in Node, in a page and in a worker. */
export const WEB_HOST: Host = {
  now: () => Date.now(),

  zoneOffset(zone, time) {
    const text = offsetFormat(zone)?.format(time);
    if (text === undefined) {
      return undefined;
    }
    const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
    return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  },

  decodeText: (bytes, encoding) => new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes),
  encodeText: (text) => new TextEncoder().encode(text),
  openGzip: async (packed) => (await import('./web-gzip.ts')).openGzip(packed),
  decompress: async (codec, packed, size) => (await import('./portable-codecs.ts')).decompress(codec, packed, size),
};
