import { groupDigits } from '../../series/limits.ts';
import type { Path } from '../../series/path.ts';
import { extentOf, spanOf } from '../../series/time-range.ts';
import { CR, LF, SPACE } from './bytes/ascii.ts';
import { TextStream } from './bytes/text-stream.ts';
import { CellTexts } from './cells/cell-texts.ts';
import { PADDING } from './cells/row.ts';
import { CsvReader } from './csv/csv-reader.ts';
import { type ImportContext, type ImportEnvironment, type Lessons, ReadAgain, unreadable } from './import-context.ts';
import { type ImportOptions, settingName } from './import-options.ts';
import { isJson, JsonReader } from './json/json-reader.ts';
import type { ImportedSeries } from './points/dataset.ts';
import type { RecordReader } from './record-reader.ts';
import { Findings } from './report/findings.ts';
import type { ImportReport } from './report/report.ts';

const SAMPLE_BYTES = 48 * 1024;
const SAMPLE_LINES = 6;
const LONGEST_LINE = 8 * 1024 * 1024;
/** With fewer rows than this, the guesses are made again when the file grows. */
const FEWEST_TRUSTED_ROWS = 3;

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
  private readonly stream: TextStream;
  private reader: RecordReader | undefined;
  /** Text that is not yet part of a record. */
  private buffer = new Uint8Array(0);
  private length = 0;
  /** Scanning waits for this much text, so that a long record is not scanned over and over. */
  private wanted = SAMPLE_BYTES;
  private pushed = 0;
  private readonly size: number;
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
    return !this.stream.isPacked && (this.reader?.content.dataset.rowCount ?? 0) >= FEWEST_TRUSTED_ROWS;
  }

  /** Paths that all of the file's series lie at or under, once its header has been read. */
  roots(): Path[] | undefined {
    return this.reader?.content.roots();
  }

  push(bytes: Uint8Array): void {
    const isFirst = !this.reader;
    this.pushed += bytes.length;
    this.stream.push(bytes);
    if (isFirst && this.reader && this.pushed < this.size) {
      this.reader.content.review(false);
      this.reader.content.dataset.expect((1.04 * this.size) / this.pushed);
    }
  }

  /** The file as it stands. Later pushes leave the result unchanged. */
  settle(lastLine: LastLine): ImportedFile {
    this.stream.end();
    const reader = this.reader ?? this.openReader();
    this.scan(reader, false);
    const hasRest = this.buffer.subarray(0, this.length).some((byte) => byte > SPACE && byte !== 0x1a);
    const mayTake =
      lastLine === 'take' || (lastLine === 'take if it looks whole' && reader.looksWhole(this.withLineEnd()));
    if (hasRest && (mayTake || this.stream.isPacked)) {
      const wasEnded = isLineEnd(this.buffer[this.length - 1]);
      this.append(Uint8Array.of(LF).subarray(Number(wasEnded)));
      this.scan(reader, true);
      this.unendedLine = wasEnded ? undefined : reader.line - 1;
    }
    reader.content.review(true);
    reader.content.dataset.settle();
    const findings = this.context.findings.copy();
    const outcome = hasRest && this.length > 0 ? 'waiting' : this.unendedLine === undefined ? 'ended' : 'unended';
    if (outcome !== 'ended') {
      findings.tally(outcome).add(this.unendedLine ?? reader.line);
    }
    this.buffer = this.buffer.slice(0, this.length + PADDING);
    return { ...this.describe(reader, findings), lastLine: outcome };
  }

  private take(text: Uint8Array): void {
    let start = 0;
    if (this.unendedLine !== undefined && text.length > 0) {
      if (!isLineEnd(text[0])) {
        this.context.lessons.writesHalfLines = true;
        throw new ReadAgain();
      }
      start = text[0] === CR && text[1] === LF ? 2 : 1;
      this.unendedLine = undefined;
    }
    this.append(text.subarray(start));
    if (this.length < this.wanted) {
      return;
    }
    if (this.reader || this.length > LONGEST_LINE || this.holdsSample()) {
      this.scan(this.reader ?? this.openReader(), false);
    }
    this.checkLineLength();
    this.wanted = Math.min(2 * this.length, LONGEST_LINE + 1);
  }

  private holdsSample(): boolean {
    let lines = 0;
    for (let at = 0; at < this.length && lines < 2 * SAMPLE_LINES; at++) {
      lines += isLineEnd(this.buffer[at]) ? 1 : 0;
    }
    return lines === 2 * SAMPLE_LINES || isJson(this.buffer);
  }

  private openReader(): RecordReader {
    const { context } = this;
    const isWhole = this.pushed >= this.size && this.length < this.wanted;
    const text = this.buffer.subarray(0, this.length);
    const isRecords = isJson(text);
    if (!isRecords && !text.subarray(0, LONGEST_LINE).some(isLineEnd)) {
      this.checkLineLength();
    }
    // A last line that may be half written is no evidence, unless there is hardly any other.
    const sample = isWhole && text.filter(isLineEnd).length < SAMPLE_LINES ? this.withLineEnd() : this.padded();
    const texts = new CellTexts(context, this.stream.encoding);
    return (this.reader = isRecords ? new JsonReader(sample, context, texts) : new CsvReader(sample, context, texts));
  }

  private checkLineLength(): void {
    if (this.length > LONGEST_LINE) {
      throw unreadable(
        `Line ${this.reader?.line ?? 1} is longer than ${groupDigits(LONGEST_LINE)} bytes. Check that the file is CSV or JSON, and has line ends.`
      );
    }
  }

  private scan(reader: RecordReader, isFinal: boolean): void {
    const used = reader.scan(this.padded(), isFinal);
    this.buffer.copyWithin(0, used, this.length);
    this.length -= used;
    reader.content.dataset.checkSize();
  }

  private append(text: Uint8Array): void {
    const { buffer, length } = this;
    if (length + text.length + PADDING > buffer.length) {
      (this.buffer = new Uint8Array(2 * (length + text.length) + PADDING)).set(buffer.subarray(0, length));
    }
    this.buffer.set(text, length);
    this.length += text.length;
  }

  private padded(): Uint8Array {
    this.append(new Uint8Array(0));
    return this.buffer.subarray(0, this.length + PADDING).fill(0, this.length);
  }

  private withLineEnd(): Uint8Array {
    const copy = new Uint8Array(this.length + 1 + PADDING);
    copy.set(this.buffer.subarray(0, this.length));
    copy[this.length] = LF;
    return copy;
  }

  private describe({ format, content }: RecordReader, findings: Findings): Omit<ImportedFile, 'lastLine'> {
    const series = content.dataset.series(findings);
    const issues = findings.issues();
    const { rowCount: rows } = content.dataset;
    const failure = issues.find(({ severity }) => severity === 'warning');
    if (rows === 0 && failure) {
      const settings = (['timeColumns', 'separator', 'dateOrder'] as const).map(settingName).join(', ');
      throw unreadable(`No row could be read. ${failure.text} Check ${settings}.`);
    }
    const report: ImportReport = {
      name: this.context.name,
      format: this.stream.isPacked ? `${format}, gzipped` : format,
      columns: [...content.headings.keys()],
      rows,
      skippedRows: findings.total('skippedRows'),
      skippedCells: findings.total('skippedCells'),
      repeatedTimes: findings.total('repeatedTimes'),
      span: spanOf(series.map((one) => extentOf(one.series.times))),
      series: series.map(({ info: { id, type, unit }, column, series: { times } }) => ({
        id,
        column,
        type,
        unit,
        points: times.length,
      })),
      guesses: findings.guesses(),
      issues,
    };
    return { series, report };
  }
}

function isLineEnd(byte: number): boolean {
  return byte === LF || byte === CR;
}
