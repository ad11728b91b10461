import type { TextEncoding } from '../../../host/host.ts';
import { unreadable } from '../import-context.ts';
import { isDigit, startsWith, TAB, ZERO } from './ascii.ts';

const MARKS: ReadonlyArray<[TextEncoding, number[]]> = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const OTHER_FORMATS: ReadonlyArray<{ magic: string; what: string; advice: string }> = [
  {
    magic: '\xd0\xcf\x11\xe0',
    what: 'an old .xls workbook, or one with a password',
    advice: 'Save it as .xlsx without a password, or as CSV',
  },
  { magic: 'PK\x03\x04', what: 'a zip archive inside a gzip archive', advice: 'Unpack it' },
  { magic: 'PAR1', what: 'a Parquet file inside a gzip archive', advice: 'Unpack it' },
  { magic: '\xff\xfe\0\0', what: 'UTF-32 text', advice: 'Save it as UTF-8' },
];

const INSPECTED = 4096;
const MULTI_BYTE: readonly TextEncoding[] = ['utf-16le', 'utf-16be', 'gbk', 'big5', 'shift_jis', 'euc-kr'];

/** The encoding that a file's first bytes prove, if they prove one, and the length of its byte order mark. */
export function sniffEncoding(head: Uint8Array): { encoding?: TextEncoding; markLength: number } {
  const other = OTHER_FORMATS.find(({ magic }) =>
    startsWith(
      head,
      [...magic].map((letter) => letter.charCodeAt(0))
    )
  );
  if (other) {
    throw unreadable(`It is ${other.what}, which is not supported. ${other.advice}.`);
  }
  const marked = MARKS.find(([, mark]) => startsWith(head, mark));
  if (marked) {
    return { encoding: marked[0], markLength: marked[1].length };
  }
  const length = Math.min(head.length, INSPECTED);
  const zeros = [0, 0];
  let controls = 0;
  for (let i = 0; i < length; i++) {
    if (head[i] >= TAB) {
      continue;
    }
    if (head[i] === 0) {
      zeros[i & 1]++;
    } else {
      controls++;
    }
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

/** Whether a byte that looks like ASCII can be a part of another character, which would mislead the scanners. */
export function needsTranscoding(encoding: TextEncoding | undefined): encoding is TextEncoding {
  return encoding !== undefined && MULTI_BYTE.includes(encoding);
}

/** The length of the bytes without a character that is cut off at their end. They must begin with a whole one. */
export function wholeCharactersLength(bytes: Uint8Array, encoding: TextEncoding): number {
  if (encoding === 'utf-16le' || encoding === 'utf-16be') {
    const end = bytes.length & ~1;
    const lastHighByte = bytes[encoding === 'utf-16le' ? end - 1 : end - 2];
    const endsInHalfAPair = (lastHighByte & 0xfc) === 0xd8;
    return endsInHalfAPair ? end - 2 : end;
  }
  // In these code pages, a byte below the digits is always a character of its own.
  let at = bytes.length;
  while (at > 0 && bytes[at - 1] >= ZERO) {
    at--;
  }
  while (at < bytes.length && at + characterLength(bytes, at, encoding) <= bytes.length) {
    at += characterLength(bytes, at, encoding);
  }
  return at;
}

function characterLength(bytes: Uint8Array, at: number, encoding: TextEncoding): number {
  const lead = bytes[at];
  const isHalfWidthKana = encoding === 'shift_jis' && lead >= 0xa0 && lead <= 0xdf;
  if (lead <= 0x80 || isHalfWidthKana) {
    return 1;
  }
  return encoding === 'gbk' && isDigit(bytes[at + 1]) ? 4 : 2;
}
