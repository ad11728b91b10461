import type { TextEncoding } from '../../../host/host.ts';
import { asciiText, isAscii } from '../bytes/ascii.ts';
import { needsTranscoding } from '../bytes/encoding.ts';
import { guessEncoding } from '../bytes/encoding-guess.ts';
import { type ImportContext, ReadAgain } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import { Findings } from '../report/findings.ts';
import { CellIndex } from './cell-index.ts';
import { BACKSLASHED, JSON_STRING, QUOTED, type Row } from './row.ts';
import { readSpelledNumber, type SpelledNumber } from './spelled-number.ts';
import { type Sense, senseOf } from './words.ts';

/** What a cell's bytes say, worked out once however often they recur. */
export interface Word {
  readonly text: string;
  readonly sense: Sense;
  readonly number: SpelledNumber | undefined;
}

const SHORT = 12;
const EVIDENCE_BYTES = 32 * 1024;
/** Labels recur. More distinct texts than this are messages or numbers, which are not worth remembering. */
const MAX_REMEMBERED = 50_000;
const LONGEST_REMEMBERED = 200;

/** Turns the bytes of cells into text, and settles the encoding at the first byte that is not ASCII. */
export class CellTexts {
  /** Whether quoted text has held `\,`, as IoTDB's export writes a comma. */
  sawEscapedComma = false;
  private readonly context: ImportContext;
  private index = new CellIndex();
  private words: Word[] = [];
  private readonly oneCell = [0];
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

  word(row: Row, cell: number): Word {
    if (row.ends[cell] - row.starts[cell] > LONGEST_REMEMBERED) {
      return this.readWord(row, cell);
    }
    if (this.index.size === MAX_REMEMBERED) {
      this.index = new CellIndex();
      this.words = [];
    }
    this.oneCell[0] = cell;
    return (this.words[this.index.numberOf(row, this.oneCell)] ??= this.readWord(row, cell));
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

  private readWord(row: Row, cell: number): Word {
    const text = this.text(row, cell);
    const sense = this.context.options.missing?.includes(text.trim()) ? 'missing' : senseOf(text);
    return { text, sense, number: sense === 'other' ? readSpelledNumber(text) : undefined };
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
    if (this.encoding?.startsWith('windows') && (!isUtf8 || this.context.options.encoding)) {
      return host.decodeText(bytes, this.encoding);
    }
    if (!isUtf8) {
      findings.tally('badBytes').add(row.line, asUtf8);
    }
    // macOS writes "é" as two characters, which no typed statement would match.
    return asUtf8.normalize();
  }

  private settleEncoding(evidence: Uint8Array): TextEncoding {
    const { host, findings, lessons } = this.context;
    const { encoding, plausible } = guessEncoding(evidence, host);
    const advice = `If that is right, set ${settingName('encoding')} to it; if it looks garbled, save the file as UTF-8.`;
    const doubt = plausible ? undefined : `The text is not UTF-8, and was read as ${encoding}. ${advice}`;
    if (needsTranscoding(encoding)) {
      lessons.encoding = { name: encoding, doubt };
      throw new ReadAgain();
    }
    findings.guess('encoding', encoding, doubt);
    return encoding;
  }
}
