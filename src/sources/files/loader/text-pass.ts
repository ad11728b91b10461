import { groupDigits } from '../../../limits/limits.ts';
import { CR, LF, SPACE } from '../bytes/ascii.ts';
import { concatBytes } from '../bytes/byte-stream.ts';
import { needsTranscoding } from '../bytes/encoding.ts';
import { openText, type TextReader } from '../bytes/text-reader.ts';
import { CellTexts } from '../cells/cell-texts.ts';
import { Contradiction, type ImportContext, unreadable } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import type { ByteSource, ImportRequest, ImportResult, LastLine } from '../import-types.ts';
import { isJson } from '../sniffer/keyed-records.ts';
import type { Schema } from '../sniffer/schema.ts';
import { headOf, sniff } from '../sniffer/sniff.ts';
import { CsvLoader } from './csv-loader.ts';
import { KeyedLoader } from './keyed-loader.ts';
import type { RecordLoader } from './record-loader.ts';

const SAMPLE_BYTES = 48 * 1024;
const SAMPLE_LINES = 8;
const PIECE_BYTES = 1024 * 1024;
/** Most wrong guesses show within this much text, where starting over costs little. */
const FIRST_REVIEW_BYTES = 768 * 1024;
const MAX_LINE_BYTES = 4 * 1024 * 1024;
/** A quote that is still open after this many lines is not a cell that a logger is in the middle of writing. */
const MAX_AWAITED_LINES = 4;
/** With fewer rows than this, the guesses are made again when the file grows. */
const MIN_TRUSTED_ROWS = 3;
/** Repeated times may yet turn out to be several devices, and the rows that they displaced are the evidence. */
const MIN_TRUSTED_ROWS_WITH_REPEATS = 1000;
const DOS_END_MARK = 0x1a;
const LINE_END = Uint8Array.of(LF);

/**
 * One pass over a text file: it has the beginning sniffed, and loads all by that schema. When the file has grown, it can
 * be run again for what was appended. After it has thrown a QueryError or a Contradiction, it is of no more use.
 */
export class TextPass {
  /** How many of the file's bytes have been read. */
  offset = 0;
  private readonly context: ImportContext;
  private readonly keepsTags: boolean;
  private reader: TextReader | undefined;
  private sniffed: { readonly schema: Schema; readonly loader: RecordLoader } | undefined;
  /** Text that has arrived and is not yet part of a record. */
  private pending: Uint8Array = new Uint8Array(0);
  /** Loading waits for this much text, so that a long record is not scanned over and over. */
  private wanted = SAMPLE_BYTES;
  private textBytes = 0;
  /** The number of a line that was read without its line end. */
  private unendedLine: number | undefined;

  constructor(context: ImportContext, keepsTags: boolean) {
    this.context = context;
    this.keepsTags = keepsTags;
  }

  get isPacked(): boolean {
    return this.reader?.isPacked ?? false;
  }

  /** Whether enough rows have been read to rely on the schema for those that are appended. */
  get isTrusted(): boolean {
    const hasRepeats = this.context.diagnostics.total('repeatedTimes') > 0;
    return (
      (this.sniffed?.loader.dataset.rowCount ?? 0) >= (hasRepeats ? MIN_TRUSTED_ROWS_WITH_REPEATS : MIN_TRUSTED_ROWS)
    );
  }

  async run(source: ByteSource, request: ImportRequest): Promise<ImportResult> {
    const { sink, lastLine = 'take', deliveryPoints = Infinity, stepBytes = PIECE_BYTES, onProgress } = request;
    const { corrections } = this.context;
    const keepsTags = this.keepsTags || this.offset > 0;
    const reader = await this.open(source, stepBytes);
    for (let text = await reader.next(); text; text = await reader.next()) {
      for (let at = 0; at < text.length; at += PIECE_BYTES) {
        const before = this.textBytes;
        this.take(text.subarray(at, at + PIECE_BYTES));
        const dataset = this.sniffed?.loader.dataset;
        const isFull = dataset && dataset.heldPoints >= deliveryPoints && !corrections.isUnordered;
        if (
          isFull ||
          (before <= FIRST_REVIEW_BYTES && this.textBytes > FIRST_REVIEW_BYTES && reader.offset < source.size / 2)
        ) {
          dataset?.review({ isFinal: false, keepsTags });
        }
        if (isFull) {
          await sink.append(dataset.deliver(false));
        }
      }
      onProgress?.({ loaded: reader.offset });
    }
    this.offset = reader.offset;

    // A last line that may be half written is no evidence, unless there is hardly any other.
    const { schema, loader } =
      this.sniffed ??
      this.sniff(holdsLines(this.pending, SAMPLE_LINES) ? this.pending : concatBytes([this.pending, LINE_END]));
    const waits = corrections.writesHalfLines ? 'wait' : lastLine;
    const outcome = this.loadRest(loader, reader.isPacked ? 'take' : waits);
    loader.dataset.review({ isFinal: true, keepsTags });
    await sink.append(loader.dataset.deliver(true));
    const format = reader.isPacked && !source.convert ? `${schema.format}, gzipped` : schema.format;
    return { report: this.report(loader, format, outcome), roots: loader.dataset.roots(), lastLine: outcome };
  }

  private async open(source: ByteSource, stepBytes: number): Promise<TextReader> {
    const { options, corrections, diagnostics } = this.context;
    const encoding = options.encoding ?? corrections.encoding?.name;
    const isFirst = !this.reader;
    this.reader = await openText(source, this.context, { encoding, offset: this.offset, stepBytes });
    if (isFirst) {
      diagnostics.guess('encoding', this.reader.encoding ?? 'utf-8', corrections.encoding?.doubt);
    }
    return this.reader;
  }

  private take(piece: Uint8Array): void {
    const text = this.unendedLine === undefined ? piece : withoutLineEnd(piece);
    this.unendedLine = undefined;
    this.textBytes += piece.length;
    this.pending = this.pending.length > 0 ? concatBytes([this.pending, text]) : text;
    if (this.pending.length < this.wanted) {
      return;
    }
    const { pending } = this;
    const isOverlong = pending.length > MAX_LINE_BYTES;
    if (this.sniffed || isJson(headOf(pending, this.context)) || holdsLines(pending, isOverlong ? 2 : SAMPLE_LINES)) {
      this.load((this.sniffed ?? this.sniff(pending)).loader, false);
    }
    if (this.pending.length > MAX_LINE_BYTES) {
      const line = this.sniffed?.loader.line ?? 1 + Number(holdsLines(pending, 1));
      throw unreadable(
        `Line ${line} is longer than ${groupDigits(MAX_LINE_BYTES)} bytes. Check that the file is CSV or JSON, and has line ends.`
      );
    }
    this.wanted = Math.min(2 * this.pending.length, MAX_LINE_BYTES + 1);
  }

  private sniff(text: Uint8Array): { schema: Schema; loader: RecordLoader } {
    const encoding = this.reader?.encoding;
    const texts = new CellTexts(this.context, needsTranscoding(encoding) ? 'utf-8' : encoding);
    const short = text.subarray(0, SAMPLE_BYTES);
    const schema = sniff(holdsLines(short, SAMPLE_LINES * SAMPLE_LINES) ? short : text, this.context, texts);
    const context = { ...this.context, options: schema.options };
    const loader =
      schema.syntax === 'csv' ? new CsvLoader(schema, context, texts) : new KeyedLoader(schema, context, texts);
    this.sniffed = { schema, loader };
    return this.sniffed;
  }

  private load(loader: RecordLoader, isFinal: boolean): void {
    this.pending = this.pending.slice(loader.load(this.pending, isFinal));
    loader.dataset.checkSize();
  }

  private loadRest(loader: RecordLoader, policy: LastLine): ImportResult['lastLine'] {
    this.load(loader, false);
    const { pending } = this;
    if (!isBlank(pending)) {
      const ended = concatBytes([pending, LINE_END]);
      const takes = policy === 'take' || (policy !== 'wait' && loader.looksWhole(ended));
      const lacksEnd = takes && !isLineEnd(pending[pending.length - 1]);
      this.pending = lacksEnd ? ended : pending;
      if (takes || (loader instanceof CsvLoader && holdsLines(pending, MAX_AWAITED_LINES))) {
        this.load(loader, true);
      }
      this.unendedLine = lacksEnd ? loader.line - 1 : undefined;
    }
    if (!isBlank(this.pending)) {
      return 'waiting';
    }
    return this.unendedLine === undefined ? 'ended' : 'unended';
  }

  private report(loader: RecordLoader, format: string, lastLine: ImportResult['lastLine']): ImportResult['report'] {
    const diagnostics = this.context.diagnostics.copy();
    if (lastLine !== 'ended') {
      const { count, lines } = diagnostics.tally('shortRow');
      const isCut = count === 1 && lines[0] === this.unendedLine;
      diagnostics.tally(isCut ? 'cut' : lastLine).add(this.unendedLine ?? loader.line);
    }
    const report = loader.dataset.report(format, diagnostics);
    const loss = report.issues.find(({ severity }) => severity === 'warning');
    if (report.rows === 0 && loss) {
      const settings = (['separator', 'timeColumns', 'dateOrder'] as const).map(settingName).join(', ');
      throw unreadable(`No row could be read. ${loss.text} Check ${settings}.`);
    }
    return report;
  }
}

/** What follows a line that was read without its end must begin with that end. */
function withoutLineEnd(text: Uint8Array): Uint8Array {
  if (!isLineEnd(text[0])) {
    throw new Contradiction({ writesHalfLines: true });
  }
  return text.subarray(text[0] === CR && text[1] === LF ? 2 : 1);
}

function isLineEnd(byte: number): boolean {
  return byte === LF || byte === CR;
}

function isBlank(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte <= SPACE || byte === DOS_END_MARK);
}

function holdsLines(bytes: Uint8Array, count: number): boolean {
  return [LF, CR].some((lineEnd) => {
    let found = 0;
    for (let at = bytes.indexOf(lineEnd); at >= 0 && found < count; at = bytes.indexOf(lineEnd, at + 1)) {
      found++;
    }
    return found === count;
  });
}
