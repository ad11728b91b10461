import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { column, minute, read } from './read.ts';

const LOG = column(
  'v',
  Array.from({ length: 3000 }, (_, i) => String(i))
);
const MEGABYTE = 1 << 20;

function flipped(bytes: Uint8Array, at: number) {
  return bytes.map((byte, i) => (i === at ? byte ^ 1 : byte));
}

it.each<[string, () => string | Uint8Array, RegExp]>([
  ['nothing', () => ' \n', /empty/],
  ['lines that are quoted whole', () => `"time,v"\n"${minute(0)},1"\n`, /single cell.*in quotes/],
  ['times alone', () => `time\n${minute(0)}\n`, /no column of values/],
  ['a zip that is cut short', () => 'PK\x03\x04....', /damaged or cut short/],
  ['an old workbook', () => Buffer.from('d0cf11e0a1b11ae1000000', 'hex'), /\.xls.*\.xlsx/],
  ['binary data', () => Uint8Array.from({ length: 999 }, (_, i) => (i * 37) % 251), /binary/],
  ['gzip that is cut short', () => gzipSync(LOG).subarray(0, -20), /damaged or cut short/],
  ['gzip with a wrong byte', () => flipped(gzipSync(LOG, { level: 0 }), 5000), /damaged/],
  ['a gzip bomb', () => gzipSync(`time,v\n${`${minute(0)},1\n`.repeat(MEGABYTE / 2)}`), /gzip bomb/],
  ['an endless first line', () => 'x'.repeat(6 * MEGABYTE), /Line 1 is longer than/],
  ['an endless later line', () => LOG + '7'.repeat(6 * MEGABYTE), /Line 3002 is longer than/],
  [
    'an endless JSON record',
    () => `{"time":1706702400,"v":1}\n{"v":"${'x'.repeat(6 * MEGABYTE)}`,
    /Line 2 is longer than/,
  ],
  ['a line of endless cells', () => `${LOG}${','.repeat(MEGABYTE)}\n`, /Line 3002 has over 200,000 cells/],
  ['rows that all have split numbers', () => column('v', ['1,5', '2,5']), /No row could be read.*split a number/],
])('refuses %s', async (_, content, message) => {
  await expect(read(content())).rejects.toThrow(message);
});

it('keeps to the limits, packed or not', async () => {
  await expect(read(LOG, {}, { limits: { fileBytes: 50_000 } })).rejects.toThrow(/"fileBytes" limit/);
  await expect(read(gzipSync(LOG), {}, { limits: { fileBytes: 50_000 } })).rejects.toThrow(
    /unpacks to .*"fileBytes" limit/
  );
  await expect(read(LOG, {}, { limits: { points: 2999 } })).rejects.toThrow(/"points" limit/);
  const manyTags = column(
    'device,v',
    Array.from({ length: 21 }, (_, i) => `d${i},1`)
  );
  await expect(read(manyTags, {}, { limits: { columns: 2 } })).rejects.toThrow(
    /over 20 series.*"columns" limit.*"tags"/
  );
});
