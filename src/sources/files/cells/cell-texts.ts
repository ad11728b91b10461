import type { TextEncoding } from '../../../host/host.ts';
import { BACKSLASHED, type Cell, JSON_STRING, QUOTED } from '../../../kernels/cell-table.ts';
import { needsTranscoding } from '../bytes/encoding.ts';
import { guessEncoding } from '../bytes/encoding-guess.ts';
import { Contradiction, type ImportContext } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import { Diagnostics } from '../report/diagnostics.ts';
import { readSpelledNumber, type SpelledNumber } from './spelled-number.ts';
import { classOf, type WordClass } from './words.ts';

/** What a cell that is no plain number says. */
export interface Word {
  readonly text: string;
  readonly wordClass: WordClass;
  readonly number: SpelledNumber | undefined;
}

const EVIDENCE_BYTES = 32 * 1024;

/** Turns the bytes of cells into text, and settles the encoding at the first byte that is not ASCII. */
export class CellTexts {
  /** Whether quoted text has held `\,`, as IoTDB's export writes a comma. */
  sawEscapedComma = false;
  private readonly context: ImportContext;
  private encoding: TextEncoding | undefined;

  /** `encoding` is that of the bytes as the scanners see them, if it is known. */
  constructor(context: ImportContext, encoding: TextEncoding | undefined) {
    this.context = context;
    this.encoding = encoding;
  }

  /** For a first look at bytes that will be read again, so that nothing is reported twice. */
  forSample(): CellTexts {
    return new CellTexts({ ...this.context, diagnostics: new Diagnostics({}) }, this.encoding);
  }

  word(cell: Cell): Word {
    const text = this.text(cell);
    const wordClass = this.context.options.missing?.includes(text.trim()) ? 'missing' : classOf(text);
    return { text, wordClass, number: wordClass === 'other' ? readSpelledNumber(text) : undefined };
  }

  text(cell: Cell): string {
    const text = cell.start === cell.end ? '' : this.decode(cell);
    switch (cell.quoting) {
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

  decodeAll(bytes: Uint8Array): string {
    return this.decode({ bytes, start: 0, end: bytes.length, line: 1 });
  }

  /** Every cell's text, without outer spaces. */
  all(cells: readonly Cell[]): string[] {
    return cells.map((cell) => this.text(cell).trim());
  }

  private decode({ bytes: all, start, end, line }: Pick<Cell, 'bytes' | 'start' | 'end' | 'line'>): string {
    const { host, diagnostics } = this.context;
    const bytes = all.subarray(start, end);
    const asUtf8 = host.decodeText(bytes, 'utf-8');
    if (asUtf8.length === bytes.length && !asUtf8.includes('\ufffd')) {
      return asUtf8;
    }
    this.encoding ??= this.settleEncoding(all.subarray(start, start + EVIDENCE_BYTES));
    const isUtf8 = !asUtf8.includes('\ufffd');
    // A file that two programs have written to can hold both.
    if (this.encoding?.startsWith('windows') && (!isUtf8 || this.context.options.encoding)) {
      return host.decodeText(bytes, this.encoding);
    }
    if (!isUtf8) {
      diagnostics.tally('badBytes').add(line, asUtf8);
    }
    // macOS writes "é" as two characters, which no typed statement would match.
    return asUtf8.normalize();
  }

  private settleEncoding(evidence: Uint8Array): TextEncoding {
    const { host, diagnostics } = this.context;
    const { encoding, plausible } = guessEncoding(evidence, host);
    const advice = `If that is right, set ${settingName('encoding')} to it; if it looks garbled, save the file as UTF-8.`;
    const doubt = plausible ? undefined : `The text is not UTF-8, and was read as ${encoding}. ${advice}`;
    if (needsTranscoding(encoding)) {
      throw new Contradiction({ encoding: { name: encoding, doubt } });
    }
    diagnostics.guess('encoding', encoding, doubt);
    return encoding;
  }
}
