import type { TextEncoding } from '../../../series/host.ts';
import { asciiText, isAscii } from '../bytes/ascii.ts';
import { encodingDoubt, guessEncoding } from '../bytes/encoding.ts';
import { type ImportContext, ReadAgain } from '../import-context.ts';
import { Findings } from '../report/findings.ts';
import { BACKSLASHED, JSON_STRING, QUOTED, type Row } from './row.ts';
import { type Sense, senseOf } from './words.ts';

/** A cell's text, made once however often its bytes recur. */
export interface Word {
  readonly text: string;
  readonly sense: Sense;
  /** Whether it spells a number, once somebody has tried to read it as one. */
  isNumber?: boolean;
}

interface Entry extends Word {
  /** The bytes, one to a character. */
  readonly raw: string;
  readonly quoting: number;
  readonly next: Entry | undefined;
}

const NOTHING: Word = { text: '', sense: 'missing' };
const SHORT = 12;
const EVIDENCE_BYTES = 32 * 1024;
/** Labels recur, so a file with more distinct texts than this is full of messages that are not worth remembering. */
const MOST_REMEMBERED = 200_000;

/** Turns the bytes of cells into text, and settles the encoding at the first byte that is not ASCII. */
export class CellTexts {
  /** Whether quoted text has held `\,`, as IoTDB's export writes a comma. */
  sawEscapedComma = false;
  private readonly context: ImportContext;
  private readonly entries = new Map<number, Entry>();
  private remembered = 0;
  private encoding: TextEncoding | undefined;

  /** `encoding` is that of the bytes as the scanners see them, if it is known. */
  constructor(context: ImportContext, encoding: TextEncoding | undefined) {
    this.context = context;
    this.encoding = encoding;
  }

  /** For a first look at bytes that will be read again, so that nothing is reported twice. */
  forSample(): CellTexts {
    return new CellTexts({ ...this.context, findings: new Findings({}) }, this.encoding);
  }

  /** For cells that are likely to recur. */
  word(row: Row, cell: number): Word {
    return this.known(row, cell) ?? this.remember(row, cell, this.text(row, cell));
  }

  known(row: Row, cell: number): Word | undefined {
    if (cell >= row.count) {
      return NOTHING;
    }
    let entry = this.entries.get(hashOf(row, cell));
    while (entry && !isCell(entry, row, cell)) {
      entry = entry.next;
    }
    return entry;
  }

  remember(row: Row, cell: number, text: string): Word {
    const sense = this.context.options.missing?.includes(text.trim()) ? 'missing' : senseOf(text);
    const [start, end] = [row.starts[cell], row.ends[cell]];
    if (this.remembered++ === MOST_REMEMBERED) {
      this.entries.clear();
      this.remembered = 0;
    }
    if (end - start > 20 * SHORT) {
      return { text, sense };
    }
    const hash = hashOf(row, cell);
    const raw = text.length === end - start && isAscii(row.bytes, start, end) ? text : asciiText(row.bytes, start, end);
    const entry = { text, sense, isNumber: undefined, raw, quoting: row.quoting[cell], next: this.entries.get(hash) };
    this.entries.set(hash, entry);
    return entry;
  }

  text(row: Row, cell: number): string {
    if (cell >= row.count) {
      return '';
    }
    const text = this.decode(row, row.starts[cell], row.ends[cell]);
    switch (row.quoting[cell]) {
      case QUOTED:
        this.sawEscapedComma ||= text.includes('\\,');
        return text.replaceAll('""', '"');
      case BACKSLASHED:
        return text.replace(/\\([\\,`\r\n])/g, '$1');
      case JSON_STRING:
        return text.replace(/\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/g, (escape) => JSON.parse(`"${escape}"`) as string);
      default:
        return text;
    }
  }

  /** Every cell, without outer spaces. */
  all(row: Row): string[] {
    return Array.from({ length: row.count }, (_, cell) => this.text(row, cell).trim());
  }

  private decode(row: Row, start: number, end: number): string {
    const { host, findings } = this.context;
    const ascii = isAscii(row.bytes, start, end);
    if (ascii && end - start <= SHORT) {
      return asciiText(row.bytes, start, end);
    }
    const bytes = row.bytes.subarray(start, end);
    const asUtf8 = host.decodeText(bytes, 'utf-8');
    if (ascii) {
      return asUtf8;
    }
    this.encoding ??= this.settleEncoding(row.bytes.subarray(start, start + EVIDENCE_BYTES));
    const isUtf8 = !asUtf8.includes('\ufffd');
    // A file that two programs have written to can hold both.
    if (this.encoding === 'windows-1252' && (!isUtf8 || this.context.options.encoding)) {
      return host.decodeText(bytes, this.encoding);
    }
    if (!isUtf8) {
      findings.tally('badBytes').add(row.line, asUtf8);
    }
    return asUtf8;
  }

  private settleEncoding(evidence: Uint8Array): TextEncoding {
    const { host, findings, lessons } = this.context;
    const { encoding, plausible } = guessEncoding(evidence, host);
    if (encoding === 'gbk') {
      lessons.encoding = encoding;
      throw new ReadAgain();
    }
    findings.guess('encoding', encoding, plausible ? undefined : encodingDoubt(encoding));
    return encoding;
  }
}

function hashOf({ bytes, starts, ends }: Row, cell: number): number {
  let hash = 0;
  for (let at = starts[cell], end = ends[cell]; at < end; at++) {
    hash = (hash * 131 + bytes[at]) & 0x3fffffff;
  }
  return hash;
}

function isCell({ raw, quoting }: Entry, row: Row, cell: number): boolean {
  const { bytes } = row;
  const start = row.starts[cell];
  if (raw.length !== row.ends[cell] - start || quoting !== row.quoting[cell]) {
    return false;
  }
  for (let i = 0; i < raw.length; i++) {
    if (raw.charCodeAt(i) !== bytes[start + i]) {
      return false;
    }
  }
  return true;
}
