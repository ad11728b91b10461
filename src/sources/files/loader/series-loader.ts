import {
  countByCode,
  type NumberFilter,
  numberRows,
  replaceCells,
  type TakenNumbers,
  takeNumbers,
} from '../../../kernels/cell-columns.ts';
import {
  type Cell,
  type CellTable,
  EMPTY,
  INTEGER,
  LONG_INTEGER,
  POINT_OR_THOUSANDS,
  RESOLVED_NUMBER,
  RESOLVED_WORD,
  SCANNED_KINDS,
  TEXT,
} from '../../../kernels/cell-table.ts';
import type { Path } from '../../../paths/path.ts';
import type { DataType } from '../../../series/data-type.ts';
import { asciiText } from '../bytes/ascii.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import type { SpelledNumber } from '../cells/spelled-number.ts';
import { convertUnit } from '../cells/units.ts';
import { truthOf } from '../cells/words.ts';
import type { ImportContext } from '../import-context.ts';
import { Tally } from '../report/diagnostics.ts';
import { type Points, SeriesBuffer } from './series-buffer.ts';
import type { ValueColumn } from './value-column.ts';

const NUMBER_KINDS = (1 << SCANNED_KINDS) - (1 << INTEGER);
const ANY_NUMBER = { least: -Infinity, most: Infinity, isWhole: false };
const BOUNDS: Partial<Record<DataType, typeof ANY_NUMBER>> = {
  BOOLEAN: { least: 0, most: 1, isWhole: true },
  INT32: { least: -0x80000000, most: 0x7fffffff, isWhole: true },
  INT64: { least: -(2 ** 63 - 1024), most: 2 ** 63 - 1024, isWhole: true },
};

export interface SeriesPlan {
  readonly path: Path;
  readonly column: ValueColumn;
  /** What the file, the options or a correction declare. */
  readonly type?: DataType;
  readonly unit?: string;
}

/** Some rows of one device. */
export interface DeviceRows {
  readonly table: CellTable;
  readonly rows: Int32Array;
  /** For each row of the table. */
  readonly allTimes: Float64Array;
  /** The times of just these rows, outside scratch memory. A series that has a point in each row shares them. */
  readonly times: Float64Array;
  /** Whether an empty cell in quotes is an empty text, and not just a missing value in a file that quotes every cell. */
  readonly hasEmptyTexts: boolean;
}

/** What a cell means for a series. `tally` counts the cells that hold the same. */
interface Meaning {
  readonly kind: typeof EMPTY | typeof RESOLVED_NUMBER | typeof RESOLVED_WORD;
  readonly value?: number;
  readonly tally?: Tally;
  readonly example?: string;
}

/** Reads the cells of one series. Kernels take the plain numbers, and each distinct other cell is interpreted once. */
export class SeriesLoader {
  readonly buffer: SeriesBuffer;
  private readonly column: ValueColumn;
  private readonly type: DataType | undefined;
  private readonly filter: NumberFilter;
  private readonly context: ImportContext;
  private readonly texts: CellTexts;

  constructor(plan: SeriesPlan, context: ImportContext, texts: CellTexts) {
    const { column, type } = plan;
    const kinds = type === 'TEXT' ? 0 : NUMBER_KINDS & ~(1 << LONG_INTEGER) & ~(1 << column.thousandsKind);
    this.buffer = new SeriesBuffer(plan);
    this.column = column;
    this.type = type;
    this.filter = {
      kinds,
      ...((type && BOUNDS[type]) ?? ANY_NUMBER),
      refused: column.missingNumbers,
      listsQuotedEmpty: false,
    };
    this.context = context;
    this.texts = texts;
  }

  /** Gives the number of cells that were not empty. */
  load(source: DeviceRows, cell: number): number {
    const { table, rows, allTimes } = source;
    const { buffer } = this;
    const take = (filter: NumberFilter): TakenNumbers => takeNumbers(table, rows, cell, allTimes, filter);
    const filter =
      source.hasEmptyTexts && this.type === 'TEXT' ? { ...this.filter, listsQuotedEmpty: true } : this.filter;
    const plain = take(filter);
    this.countPlainNumbers(plain, source, cell);
    if (plain.others.length === 0) {
      buffer.addNumbers(runOf(plain, source));
      return plain.values.length;
    }
    const exactByRow = this.resolve(table, plain.others, cell);
    const numbers = runOf(take({ ...this.filter, kinds: filter.kinds | (1 << RESOLVED_NUMBER) }), source);
    buffer.addNumbers(numbers, exactByRow.size > 0 ? exactValues(source, cell, exactByRow) : undefined);
    buffer.addWords(runOf(take({ ...this.filter, kinds: 1 << RESOLVED_WORD }), source));
    return plain.values.length + plain.others.length;
  }

  private countPlainNumbers({ values, counts, others }: TakenNumbers, { table, rows }: DeviceRows, cell: number): void {
    const { column } = this;
    for (let kind = INTEGER; kind < SCANNED_KINDS; kind++) {
      column.kindCounts[kind] += counts[kind];
    }
    if (!column.ambiguous && counts[POINT_OR_THOUSANDS] + counts[POINT_OR_THOUSANDS + 1] > 0) {
      const { line, number } = table.cell(
        rows.find((row) => table.cell(row, cell).kind >= POINT_OR_THOUSANDS) ?? 0,
        cell
      );
      column.ambiguous = { line, value: number };
    }
    // The first cell decides whether later ones may bring a unit.
    column.hasBareNumbers ||= values.length > 0 && others[0] !== rows[0];
  }

  /** Rewrites the cells as what they mean. It gives the rows that hold integers beyond 2^53. */
  private resolve(table: CellTable, rows: Int32Array, cell: number): Map<number, bigint> {
    const { codes, firsts } = numberRows(table, rows, [cell]);
    const counts = countByCode(codes, firsts.length);
    const kinds = new Int32Array(firsts.length);
    const numbers = new Float64Array(firsts.length);
    const exactByCode = new Map<number, bigint>();
    firsts.forEach((first, code) => {
      const found = table.cell(rows[first], cell);
      const { kind, value = NaN, tally, example } = this.meaningOf(found, counts[code]);
      const linesOf = (limit: number): number[] =>
        indexesOf(codes, code, first, Math.min(limit, counts[code])).map((i) => table.line(rows[i]));
      tally?.addMany(counts[code], found.line, linesOf, example);
      kinds[code] = kind;
      numbers[code] = value;
      const exact = kind === RESOLVED_NUMBER ? exactOf(found) : undefined;
      if (exact !== undefined) {
        exactByCode.set(code, exact);
      }
    });
    replaceCells(table, rows, cell, { codes, kinds, numbers });
    const exactByRow = new Map<number, bigint>();
    for (let i = 0; exactByCode.size > 0 && i < rows.length; i++) {
      const exact = exactByCode.get(codes[i]);
      if (exact !== undefined) {
        exactByRow.set(rows[i], exact);
      }
    }
    return exactByRow;
  }

  private meaningOf(cell: Cell, count: number): Meaning {
    const { type, buffer } = this;
    const { diagnostics, options } = this.context;
    if (cell.kind > TEXT && type !== 'TEXT') {
      return this.meaningOfNumber(cell, { kind: cell.kind, value: cell.number }, count);
    }
    const { text, wordClass, number } = this.texts.word(cell);
    const isLiteral = type === 'TEXT' || (text === 'NaN' && (type === 'DOUBLE' || type === 'FLOAT'));
    const isMissing = isLiteral
      ? options.missing?.includes(text)
      : wordClass === 'missing' || (wordClass === 'unknown' && type !== undefined);
    if (isMissing) {
      return { kind: EMPTY, tally: diagnostics.tally('missing'), example: text };
    }
    if (number && type !== 'TEXT' && this.takesUnit(number.unit)) {
      return this.meaningOfNumber(cell, number, count);
    }
    if (type === undefined || type === 'TEXT') {
      return { kind: RESOLVED_WORD, value: buffer.codeOf(text), tally: buffer.tallyOf(wordClass), example: text };
    }
    const isValue = type === 'BOOLEAN' ? !Number.isNaN(truthOf(wordClass)) : wordClass === 'missing';
    return isValue ? { kind: RESOLVED_NUMBER, value: truthOf(wordClass) } : this.stray(cell);
  }

  /** A number in another unit than its series, or with a unit after others without, is no better than a word. */
  private takesUnit(unit: string | undefined): boolean {
    const { buffer } = this;
    if (unit !== undefined && buffer.unit === undefined && !this.column.hasBareNumbers) {
      buffer.unit = unit;
      buffer.withUnit = new Tally();
    }
    return unit === undefined || !Number.isNaN(convertUnit(1, unit, buffer.unit ?? ''));
  }

  private meaningOfNumber(cell: Cell, { kind, value: written, unit }: SpelledNumber, count: number): Meaning {
    const { column, buffer, filter } = this;
    const number = column.read(kind, written, cell.line, count);
    if (column.missingNumbers.includes(number)) {
      return { kind: EMPTY, tally: column.tallyOfMissing(number), example: String(number) };
    }
    column.hasBareNumbers ||= unit === undefined;
    const value = unit === undefined ? number : convertUnit(number, unit, buffer.unit ?? unit);
    const isInBounds = value >= filter.least && value <= filter.most && Number.isInteger(value);
    if (
      filter.isWhole &&
      !(this.type === 'INT64' && kind === LONG_INTEGER ? exactOf(cell) !== undefined : isInBounds)
    ) {
      return this.stray(cell);
    }
    return {
      kind: RESOLVED_NUMBER,
      value: filter.isWhole ? value + 0 : value,
      tally: unit === undefined ? undefined : buffer.withUnit,
      example: unit,
    };
  }

  private stray(cell: Cell): Meaning {
    return {
      kind: EMPTY,
      tally: this.context.diagnostics.tally('stray', this.column.label),
      example: this.texts.text(cell),
    };
  }
}

function runOf({ times, values, low, high }: TakenNumbers, source: DeviceRows): Points {
  return {
    low,
    high,
    times: times.length === source.times.length ? source.times : times.slice(),
    values: values.slice(),
  };
}

/** The exact value of a cell that holds an integer beyond 2^53, if 64 bits hold it. */
function exactOf({ kind, bytes, start, end }: Cell): bigint | undefined {
  const exact = kind === LONG_INTEGER ? BigInt(asciiText(bytes, start, end)) : undefined;
  return exact !== undefined && BigInt.asIntN(64, exact) === exact ? exact : undefined;
}

/** For each number among the rows. The value of one that is not whole means nothing. */
function exactValues(
  { table, rows }: DeviceRows,
  column: number,
  exactByRow: ReadonlyMap<number, bigint>
): BigInt64Array {
  const values: bigint[] = [];
  for (const row of rows) {
    const { kind, number } = table.cell(row, column);
    if (kind > TEXT && kind !== RESOLVED_WORD) {
      values.push(exactByRow.get(row) ?? BigInt(Number.isInteger(number) ? number : 0));
    }
  }
  return BigInt64Array.from(values);
}

function indexesOf(codes: Float64Array, code: number, first: number, count: number): number[] {
  const indexes = [first];
  while (indexes.length < count) {
    indexes.push(codes.indexOf(code, indexes[indexes.length - 1] + 1));
  }
  return indexes;
}
