import type { DataType } from '../../../series/data-type.ts';
import type { Path } from '../../../paths/path.ts';
import { TextDictionary } from '../../../series/text-dictionary.ts';
import { asciiText } from '../bytes/ascii.ts';
import type { CellTexts, Word } from '../cells/cell-texts.ts';
import { LONG_INTEGER, type Row, TEXT } from '../cells/row.ts';
import type { SpelledNumber } from '../cells/spelled-number.ts';
import { convertUnit } from '../cells/units.ts';
import { type Sense, truthOf } from '../cells/words.ts';
import type { ImportContext } from '../import-context.ts';
import { Tally } from '../report/findings.ts';
import { type Batch, NUMBER, WORD } from './batch.ts';
import { Track } from './track.ts';
import type { ValueColumn } from './value-column.ts';

export interface CollectorPlan {
  readonly path: Path;
  readonly column: ValueColumn;
  /** What the file or the options declare. */
  readonly type?: DataType;
  readonly unit?: string;
}

/** The texts among a series' cells. */
export class WordTrack {
  /** Its values are codes of the dictionary. */
  readonly track = new Track(WORD);
  readonly dictionary = new TextDictionary();
  readonly senses: Sense[] = [];
  /** Where the words of each sense stood, for the report should they turn out not to fit. */
  readonly tallies: Partial<Record<Sense, Tally>> = {};

  count(...senses: Sense[]): number {
    return senses.reduce((sum, sense) => sum + (this.tallies[sense]?.count ?? 0), 0);
  }
}

/** Gathers the cells of one series. Without a declared type it keeps numbers and words apart, to be weighed later. */
export class Collector {
  readonly path: Path;
  readonly column: ValueColumn;
  readonly type: DataType | undefined;
  readonly numbers = new Track(NUMBER);
  words: WordTrack | undefined;
  unit: string | undefined;
  /** Numbers that had their unit beside them, while the header gave none. */
  withUnit: Tally | undefined;
  private readonly context: ImportContext;
  private readonly texts: CellTexts;

  constructor({ path, column, type, unit }: CollectorPlan, context: ImportContext, texts: CellTexts) {
    this.path = path;
    this.column = column;
    this.type = type;
    this.unit = unit;
    this.context = context;
    this.texts = texts;
  }

  /** Puts what a cell means for this series at an index of the batch, or reports why it means nothing. */
  read(row: Row, cell: number, batch: Batch, at: number): void {
    const { type } = this;
    const kind = row.kinds[cell];
    if (kind > TEXT && type !== 'TEXT') {
      this.readNumber(row, cell, { kind, value: row.numbers[cell] }, batch, at);
      return;
    }
    const word = this.texts.word(row, cell);
    const { text, sense, number } = word;
    const isMissing =
      type === 'TEXT' || (text === 'NaN' && (type === 'DOUBLE' || type === 'FLOAT'))
        ? this.context.options.missing?.includes(text)
        : sense === 'missing' || (sense === 'unknown' && type !== undefined);
    if (isMissing) {
      this.column.missing.add(row.line, text);
    } else if (number && type !== 'TEXT' && this.takesUnit(number.unit)) {
      this.readNumber(row, cell, number, batch, at);
    } else if (type === undefined || type === 'TEXT') {
      batch.tracks[at] = WORD;
      batch.values[at] = this.codeOf(word, row.line);
    } else if (type === 'BOOLEAN' ? !Number.isNaN(truthOf(sense)) : sense === 'missing') {
      batch.tracks[at] = NUMBER;
      batch.values[at] = truthOf(sense);
    } else {
      this.skip(row, cell);
    }
  }

  tracks(): Track[] {
    return this.words ? [this.numbers, this.words.track] : [this.numbers];
  }

  /** A number in another unit than its series, or with a unit after others without, is no better than a word. */
  private takesUnit(unit: string | undefined): boolean {
    if (unit !== undefined && this.unit === undefined && !this.column.hasBareNumbers) {
      this.unit = unit;
      this.withUnit = new Tally();
    }
    return unit === undefined || !Number.isNaN(convertUnit(1, unit, this.unit ?? ''));
  }

  private readNumber(
    row: Row,
    cell: number,
    { kind, value: written, unit }: SpelledNumber,
    batch: Batch,
    at: number
  ): void {
    const { column, type } = this;
    let value = column.read(kind, written, row.line);
    if (this.context.options.missing?.some((spelling) => Number(spelling.replace(',', '.') || NaN) === value)) {
      column.missing.add(row.line, String(value));
      return;
    }
    column.hasBareNumbers ||= unit === undefined;
    if (unit !== undefined) {
      value = convertUnit(value, unit, this.unit ?? unit);
      this.withUnit?.add(row.line, unit);
    }
    const exact = kind === LONG_INTEGER ? BigInt(asciiText(row.bytes, row.starts[cell], row.ends[cell])) : undefined;
    const fitsInt64 =
      exact === undefined ? Number.isInteger(value) && Math.abs(value) < 2 ** 63 : BigInt.asIntN(64, exact) === exact;
    if (!fits(type, value, fitsInt64)) {
      this.skip(row, cell);
      return;
    }
    batch.tracks[at] = NUMBER;
    batch.values[at] = type === 'FLOAT' ? Math.fround(value) : type === 'INT32' || type === 'INT64' ? value + 0 : value;
    if (exact !== undefined && fitsInt64) {
      batch.remainders.set(at, Number(exact - BigInt(value)));
    }
  }

  private codeOf({ text, sense }: Word, line: number): number {
    const words = (this.words ??= new WordTrack());
    const code = words.dictionary.codeOf(text);
    words.senses[code] = sense;
    (words.tallies[sense] ??= new Tally()).add(line, text);
    return code;
  }

  private skip(row: Row, cell: number): void {
    this.context.findings.tally('stray', this.column.label).add(row.line, this.texts.text(row, cell));
  }
}

function fits(type: DataType | undefined, value: number, fitsInt64: boolean): boolean {
  switch (type) {
    case 'BOOLEAN':
      return value === 0 || value === 1;
    case 'INT32':
      return fitsInt64 && value >= -0x80000000 && value <= 0x7fffffff;
    case 'INT64':
      return fitsInt64;
    default:
      return true;
  }
}
