import { groupDigits } from '../../limits/limits.ts';
import type { Path } from '../../paths/path.ts';
import { CR, LF } from './bytes/ascii.ts';
import { isLineEnd, PendingText } from './bytes/pending-text.ts';
import { TextStream } from './bytes/text-stream.ts';
import { CellTexts } from './cells/cell-texts.ts';
import { CsvReader } from './csv/csv-reader.ts';
import { type ImportContext, type ImportEnvironment, type Lessons, ReadAgain, unreadable } from './import-context.ts';
import { type ImportOptions, settingName } from './import-options.ts';
import { isJson, JsonReader } from './json/json-reader.ts';
import type { ImportedSeries } from './points/dataset.ts';
import type { RecordReader } from './record-reader.ts';
import { Findings } from './report/findings.ts';
import { compileReport, type ImportReport } from './report/report.ts';

const SAMPLE_BYTES = 48 * 1024;
const SAMPLE_LINES = 8;
const REVIEWED_BYTES = 768 * 1024;
const UNKNOWN_EXPANSION = 64;
const LONGEST_LINE = 4 * 1024 * 1024;
/** A quote that is still open after this many lines is not a cell that a logger is in the middle of writing. */
const LONGEST_AWAITED_CELL = 4;
/** With fewer rows than this, the guesses are made again when the file grows. */
const MIN_TRUSTED_ROWS = 3;
/** Repeated times may yet turn out to be several devices, and the rows that they displaced are the evidence. */
const MIN_TRUSTED_ROWS_WITH_REPEATS = 1000;

export interface ImportedFile {
  readonly series: readonly ImportedSeries[];
  readonly report: ImportReport;
  /** `unended` is a last line that was read without its line end, and `waiting` one that was not read. */
  readonly lastLine: 'ended' | 'unended' | 'waiting';
}

/** What becomes of a last line that has no line end. */
export type LastLine = 'take' | 'take if it looks whole' | 'wait';

/**
 * One pass over one file's bytes, in pieces of any size. It can be settled, and then be given more as the file grows.
 * Any method may throw a QueryError or `ReadAgain`, after which the importer is of no more use.
 */
export class Importer {
  private readonly context: ImportContext;
  private readonly size: number;
  private readonly stream: TextStream;
  private readonly pending = new PendingText();
  private reader: RecordReader | undefined;
  /** Scanning waits for this much text, so that a long record is not scanned over and over. */
  private wanted = SAMPLE_BYTES;
  private pushed = 0;
  private unpacked = 0;
  private isReviewed = false;
  /** The number of a line that was read without its line end. */
  private unendedLine: number | undefined;

  constructor(
    file: { name: string; size: number; options: ImportOptions },
    environment: ImportEnvironment,
    lessons: Lessons
  ) {
    this.context = { ...environment, ...file, lessons, findings: new Findings(file.options) };
    this.size = file.size;
    this.stream = new TextStream(this.context, (text) => this.take(text));
  }

  /** Whether rows that are appended to the file can be added to those that have been read. */
  get canContinue(): boolean {
    const hasRepeats = this.context.findings.total('repeatedTimes') > 0;
    const fewest = hasRepeats ? MIN_TRUSTED_ROWS_WITH_REPEATS : MIN_TRUSTED_ROWS;
    return !this.stream.isPacked && (this.reader?.content.dataset.rowCount ?? 0) >= fewest;
  }

  /** How many bytes of text a byte of the file stands for, which before the first is taken to be many. */
  get expansion(): number {
    return this.pushed === 0 ? UNKNOWN_EXPANSION : this.stream.isPacked ? Math.max(1, this.unpacked / this.pushed) : 1;
  }

  /** Paths that all of the file's series lie at or under, once its header has been read. */
  roots(): Path[] | undefined {
    return this.reader?.content.roots();
  }

  push(bytes: Uint8Array): void {
    this.pushed += bytes.length;
    this.stream.push(bytes);
    // Most wrong guesses show in the first rows, where starting over costs little.
    if (this.reader && !this.isReviewed && this.unpacked > REVIEWED_BYTES && this.pushed < this.size / 2) {
      this.isReviewed = true;
      this.reader.content.review(false);
      this.reader.content.dataset.expect(
        (1.04 * this.size * this.expansion) / Math.max(1, this.unpacked - this.pending.length)
      );
    }
  }

  /** The file as it stands. Later pushes leave the result unchanged. */
  settle(manner: LastLine): ImportedFile {
    const { pending, stream, context } = this;
    stream.end();
    // A last line that may be half written is no evidence, unless there is hardly any other.
    const reader =
      this.reader ?? this.openReader(pending.holdsLines(SAMPLE_LINES) ? pending.padded() : pending.paddedWithLineEnd());
    const lastLine = this.readRest(reader, stream.isPacked ? 'take' : manner);
    pending.shrink();
    const { dataset, headings } = reader.content;
    reader.content.review(true);
    dataset.settle();

    const findings = context.findings.copy();
    if (lastLine !== 'ended') {
      const { count, lines } = findings.tally('shortRow');
      const isCut = count === 1 && lines[0] === this.unendedLine;
      findings.tally(isCut ? 'cut' : lastLine).add(this.unendedLine ?? reader.line);
    }
    const series = dataset.series(findings);
    const format = stream.isPacked ? `${reader.format}, gzipped` : reader.format;
    const report = compileReport(
      { name: context.name, format, columns: [...headings.keys()], rows: dataset.rowCount },
      series,
      findings
    );
    const loss = report.issues.find(({ severity }) => severity === 'warning');
    if (report.rows === 0 && loss) {
      const settings = (['separator', 'timeColumns', 'dateOrder'] as const).map(settingName).join(', ');
      throw unreadable(`No row could be read. ${loss.text} Check ${settings}.`);
    }
    return { series, report, lastLine };
  }

  private take(text: Uint8Array): void {
    const { pending } = this;
    pending.append(text);
    this.unpacked += text.length;
    if (this.unendedLine !== undefined && text.length > 0) {
      if (!isLineEnd(text[0])) {
        this.context.lessons.writesHalfLines = true;
        throw new ReadAgain();
      }
      pending.drop(text[0] === CR && text[1] === LF ? 2 : 1);
      this.unendedLine = undefined;
    }
    if (pending.length < this.wanted) {
      return;
    }
    const isOverlong = pending.length > LONGEST_LINE;
    if (this.reader || isJson(pending.bytes()) || pending.holdsLines(isOverlong ? 2 : SAMPLE_LINES)) {
      this.scan(this.reader ?? this.openReader(pending.padded()), false);
    }
    if (pending.length > LONGEST_LINE) {
      const line = this.reader?.line ?? 1 + Number(pending.holdsLines(1));
      throw unreadable(
        `Line ${line} is longer than ${groupDigits(LONGEST_LINE)} bytes. Check that the file is CSV or JSON, and has line ends.`
      );
    }
    this.wanted = Math.min(2 * pending.length, LONGEST_LINE + 1);
  }

  private openReader(sample: Uint8Array): RecordReader {
    const texts = new CellTexts(this.context, this.stream.encoding);
    const Reader = isJson(sample) ? JsonReader : CsvReader;
    return (this.reader = new Reader(sample, this.context, texts));
  }

  private scan(reader: RecordReader, isFinal: boolean): void {
    this.pending.drop(reader.scan(this.pending.padded(), isFinal));
    reader.content.dataset.checkSize();
  }

  private readRest(reader: RecordReader, manner: LastLine): ImportedFile['lastLine'] {
    const { pending } = this;
    this.scan(reader, false);
    if (!pending.isBlank()) {
      const takes = manner === 'take' || (manner !== 'wait' && reader.looksWhole(pending.paddedWithLineEnd()));
      const lacksEnd = takes && !pending.endsLine();
      if (lacksEnd) {
        pending.append(Uint8Array.of(LF));
      }
      if (takes || (reader instanceof CsvReader && pending.holdsLines(LONGEST_AWAITED_CELL))) {
        this.scan(reader, true);
      }
      this.unendedLine = lacksEnd ? reader.line - 1 : undefined;
    }
    return !pending.isBlank() ? 'waiting' : this.unendedLine === undefined ? 'ended' : 'unended';
  }
}
