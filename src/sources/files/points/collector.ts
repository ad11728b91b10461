import type { DataType } from '../../../series/data-type.ts';
import type { Path } from '../../../series/path.ts';
import { TextDictionary } from '../../../series/text-dictionary.ts';
import { asciiText } from '../bytes/ascii.ts';
import type { CellTexts, Word } from '../cells/cell-texts.ts';
import { LONG_INTEGER, type Row, TEXT } from '../cells/row.ts';
import { readSpelledNumber, type SpelledNumber } from '../cells/spelled-number.ts';
import { convertUnit } from '../cells/units.ts';
import { type Sense, truthOf } from '../cells/words.ts';
import type { ImportContext } from '../import-context.ts';
import { Tally } from '../report/findings.ts';
import type { Numbers } from './numbers.ts';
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
  readonly track = new Track();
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
  readonly numbers = new Track();
  words: WordTrack | undefined;
  unit: string | undefined;
  /** Numbers that had their unit beside them, while the header gave none. */
  withUnit: Tally | undefined;
  private readonly context: ImportContext;
  private readonly texts: CellTexts;
  private readonly takesAnyNumber: boolean;

  constructor({ path, column, type, unit }: CollectorPlan, context: ImportContext, texts: CellTexts) {
    this.path = path;
    this.column = column;
    this.type = type;
    this.unit = unit;
    this.context = context;
    this.texts = texts;
    this.takesAnyNumber = (type === undefined || type === 'DOUBLE') && !context.options.missing;
  }

  /** Adds a cell to the last of the rows. */
  add(rows: Numbers, row: Row, cell: number): void {
    const kind = row.kinds[cell];
    if (this.takesAnyNumber && kind > TEXT && kind !== LONG_INTEGER) {
      this.numbers.add(rows, this.column.read(kind, row.numbers[cell], row.line));
    } else if (this.type === 'TEXT') {
      this.addText(rows, row, cell);
    } else if (kind > TEXT) {
      this.addNumber(rows, row, cell, { kind, value: row.numbers[cell] });
    } else {
      this.addOther(rows, row, cell);
    }
  }

  tracks(): Track[] {
    return this.words ? [this.numbers, this.words.track] : [this.numbers];
  }

  private addText(rows: Numbers, row: Row, cell: number): void {
    const word = this.texts.word(row, cell);
    if (this.context.options.missing?.includes(word.text)) {
      this.column.missing.add(row.line, word.text);
    } else {
      this.addWord(rows, row, word);
    }
  }

  private addOther(rows: Numbers, row: Row, cell: number): void {
    const { texts, type } = this;
    let word = texts.known(row, cell);
    if (!word || word.sense === 'other') {
      const text = word?.text ?? texts.text(row, cell);
      const number = word?.isNumber === false ? undefined : readSpelledNumber(text);
      if (number && this.addNumber(rows, row, cell, number)) {
        return;
      }
      word ??= texts.remember(row, cell, text);
      word.isNumber = number !== undefined;
    }
    const { text, sense } = word;
    if ((type === 'DOUBLE' || type === 'FLOAT') && text === 'NaN' && !this.context.options.missing?.includes(text)) {
      this.numbers.add(rows, NaN);
    } else if (sense === 'missing' || (sense === 'unknown' && type)) {
      this.column.missing.add(row.line, text);
    } else if (!type) {
      this.addWord(rows, row, word);
    } else if (type === 'BOOLEAN' && !Number.isNaN(truthOf(sense))) {
      this.numbers.add(rows, truthOf(sense));
    } else {
      this.skip(row, cell);
    }
  }

  /** Returns false if the number is in another unit than the series, and so is no better than a word. */
  private addNumber(rows: Numbers, row: Row, cell: number, { kind, value: written, unit }: SpelledNumber): boolean {
    let value = this.column.read(kind, written, row.line);
    if (this.context.options.missing?.some((spelling) => Number(spelling.replace(',', '.') || NaN) === value)) {
      this.column.missing.add(row.line, String(value));
      return true;
    }
    if (unit !== undefined) {
      if (this.unit === undefined && this.numbers.values.length === 0) {
        this.unit = unit;
        this.withUnit = new Tally();
      }
      value = convertUnit(value, unit, this.unit ?? '');
      if (Number.isNaN(value)) {
        return false;
      }
      this.withUnit?.add(row.line, unit);
    }
    const exact = kind === LONG_INTEGER ? BigInt(asciiText(row.bytes, row.starts[cell], row.ends[cell])) : undefined;
    const fitsInt64 =
      exact === undefined ? Number.isInteger(value) && Math.abs(value) < 2 ** 63 : BigInt.asIntN(64, exact) === exact;
    if (!this.fits(value, fitsInt64)) {
      this.skip(row, cell);
      return true;
    }
    this.numbers.add(
      rows,
      this.type === 'FLOAT' ? Math.fround(value) : this.type?.startsWith('INT') ? value + 0 : value
    );
    if (exact !== undefined && fitsInt64) {
      this.numbers.setRemainder(Number(exact - BigInt(value)));
    }
    return true;
  }

  private fits(value: number, fitsInt64: boolean): boolean {
    switch (this.type) {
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

  private addWord(rows: Numbers, row: Row, { text, sense }: Word): void {
    const words = (this.words ??= new WordTrack());
    const code = words.dictionary.codeOf(text);
    words.senses[code] = sense;
    words.track.add(rows, code);
    (words.tallies[sense] ??= new Tally()).add(row.line, text);
  }

  private skip(row: Row, cell: number): void {
    this.context.findings.tally('stray', this.column.label).add(row.line, this.texts.text(row, cell));
  }
}
