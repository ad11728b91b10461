import type { Host, TextEncoding } from '../../../host/host.ts';
import { unreadable } from '../import-context.ts';
import { isLetter, joinBytes, startsWith, ZERO } from './ascii.ts';
import { encodeUtf8 } from './utf8.ts';

const MARKS: ReadonlyArray<[TextEncoding, number[]]> = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const OTHER_FORMATS: ReadonlyArray<{ magic: string; what: string; advice: string }> = [
  { magic: 'PK\x03\x04', what: 'a zip archive or a workbook', advice: 'Unpack it, or save the sheet as CSV' },
  { magic: '\xd0\xcf\x11\xe0', what: 'an Excel workbook', advice: 'Save the sheet as CSV' },
  { magic: 'TsFile', what: 'a TsFile', advice: 'Export it as CSV, or query it through IoTDB' },
  { magic: 'PAR1', what: 'a Parquet file', advice: 'Export it as CSV' },
  { magic: '\xff\xfe\0\0', what: 'UTF-32 text', advice: 'Save it as UTF-8' },
];

const INSPECTED = 4096;
/** Korean and Cyrillic code pages look the same as GBK does, so only its words prove it. */
const CHINESE_WORDS = /时间|日期|设备|名称|编号|序号|状态|温度|湿度|压力|流量|电压|电流|功率/;

/** The encoding that a file's first bytes prove, if they prove one, and the length of its byte order mark. */
export function sniffEncoding(head: Uint8Array): { encoding?: TextEncoding; markLength: number } {
  const other = OTHER_FORMATS.find(({ magic }) =>
    startsWith(
      head,
      [...magic].map((letter) => letter.charCodeAt(0))
    )
  );
  if (other) {
    throw unreadable(`It is ${other.what}, not CSV or JSON. ${other.advice}.`);
  }
  const marked = MARKS.find(([, mark]) => startsWith(head, mark));
  if (marked) {
    return { encoding: marked[0], markLength: marked[1].length };
  }
  const length = Math.min(head.length, INSPECTED);
  const zeros = [0, 0];
  let controls = 0;
  for (let i = 0; i < length; i++) {
    zeros[i & 1] += Number(head[i] === 0);
    controls += Number(head[i] > 0 && head[i] < 9);
  }
  const [even, odd] = zeros;
  if (Math.abs(odd - even) > length / 4) {
    return { encoding: odd > even ? 'utf-16le' : 'utf-16be', markLength: 0 };
  }
  if (controls > Math.max(4, length / 64) || (length > 0 && head[0] === 0 && even + odd > length / 2)) {
    throw unreadable('It holds binary data, not CSV or JSON. Export it as CSV.');
  }
  return { markLength: 0 };
}

/** Tells apart the encodings that agree on ASCII, by bytes that are not ASCII. `plausible` is false for mere resemblance. */
export function guessEncoding(bytes: Uint8Array, host: Host): { encoding: TextEncoding; plausible: boolean } {
  const beyondAscii = host.decodeText(bytes, 'utf-8').replace(/[\0-\x7f]+/g, '');
  if (beyondAscii.replaceAll('\ufffd', '').length * 3 >= beyondAscii.length * 2) {
    return { encoding: 'utf-8', plausible: true };
  }
  let high = 0;
  let inHanzi = 0;
  let inLongRuns = 0;
  for (let at = 0; at < bytes.length; at++) {
    const start = at;
    while (bytes[at] >= 0x80) {
      at++;
    }
    const run = at - start;
    // Two accented letters inside a word, as in "Größe", are also one Chinese character.
    const withinWord = run === 2 && isLetter(bytes[start - 1]) && isLetter(bytes[at]);
    high += run;
    inLongRuns += run > 2 ? run : 0;
    inHanzi += run > 1 && !withinWord && bytes[start] >= 0xa1 && bytes[start] <= 0xf7 ? run : 0;
  }
  const chinese = inHanzi * 2 > high ? host.decodeText(bytes, 'gbk') : undefined;
  return chinese !== undefined && !chinese.slice(1, -1).includes('\ufffd')
    ? { encoding: 'gbk', plausible: CHINESE_WORDS.test(chinese) }
    : { encoding: 'windows-1252', plausible: inLongRuns * 4 <= high };
}

/** Whether a byte that looks like ASCII can be a part of another character, which would mislead the scanners. */
export function needsTranscoding(encoding: TextEncoding | undefined): encoding is TextEncoding {
  return encoding === 'gbk' || encoding === 'utf-16le' || encoding === 'utf-16be';
}

/** Turns UTF-16 or GBK into UTF-8, piece by piece. */
export class Transcoder {
  private readonly encoding: TextEncoding;
  private readonly host: Host;
  private held: Uint8Array = new Uint8Array(0);

  constructor(encoding: TextEncoding, host: Host) {
    this.encoding = encoding;
    this.host = host;
  }

  /** A character that is cut in two waits for the next piece. */
  convert(piece: Uint8Array): Uint8Array {
    const bytes = joinBytes(this.held, piece);
    const end = this.encoding === 'gbk' ? wholeGbk(bytes) : wholeUtf16(bytes, this.encoding === 'utf-16le' ? 1 : 2);
    this.held = bytes.slice(end);
    return encodeUtf8(this.host.decodeText(bytes.subarray(0, end), this.encoding));
  }
}

function wholeUtf16(bytes: Uint8Array, highByteFromEnd: number): number {
  const end = bytes.length & ~1;
  return (bytes[end - highByteFromEnd] & 0xfc) === 0xd8 ? end - 2 : end;
}

function wholeGbk(bytes: Uint8Array): number {
  let at = bytes.length;
  while (at > 0 && bytes[at - 1] >= ZERO) {
    at--;
  }
  while (at < bytes.length) {
    at += bytes[at] > 0x80 ? 2 : 1;
  }
  return at > bytes.length ? at - 2 : at;
}
