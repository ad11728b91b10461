// Kernels over the columns of a table of cells. The arrays that they take and give are in scratch memory, unless a
// comment says otherwise. `rows` is a selection vector, and `times` has an entry for each row of the table.
import { stage } from './batches.ts';
import { type CellTable, EMPTY } from './cell-table.ts';
import { kernels } from './instance.ts';
import { allocate, withScratch } from './scratch.ts';

/** The rows of a table from `from` up to, and without, `to`. */
export interface RowRange {
  readonly table: CellTable;
  readonly from: number;
  readonly to: number;
}

/** Rows numbered by what some of their cells hold, from 0 in order of first appearance. */
export interface Numbering {
  readonly codes: Float64Array;
  /** For each code, the index among the rows at which it first appears. */
  readonly firsts: Int32Array;
}

/** Which cells `takeNumbers` takes as they are. */
export interface NumberFilter {
  /** A bit for each kind. */
  readonly kinds: number;
  readonly least: number;
  readonly most: number;
  readonly isWhole: boolean;
  /** Outside scratch memory. */
  readonly refused: Float64Array;
  /** Whether an empty cell in quotes is listed with the other cells. */
  readonly listsQuotedEmpty: boolean;
}

export interface TakenNumbers {
  /** The lowest and the highest of the values. */
  readonly low: number;
  readonly high: number;
  readonly times: Float64Array;
  readonly values: Float64Array;
  /** By kind, how many cells were taken. */
  readonly counts: Int32Array;
  /** The rows whose cells were neither taken nor empty. */
  readonly others: Int32Array;
}

/** A column that holds a part of the hour as a whole number below `limit`, which counts `unit` milliseconds. */
export interface ClockPart {
  readonly column: number;
  readonly unit: number;
  readonly limit: number;
}

export function allRows({ from, to }: RowRange): Int32Array {
  const rows = allocate(Int32Array, to - from);
  kernels().fillIndexProgression(rows.length, rows.byteOffset, from, 1);
  return rows;
}

export function timedRows({ from, to }: RowRange, times: Float64Array): Int32Array {
  const rows = allocate(Int32Array, to - from + 1);
  return rows.subarray(0, kernels().listTimedRows(from, to, times.byteOffset, rows.byteOffset));
}

/** The rows that have no time, fewer cells than `minWidth`, or something in a cell beyond `maxWidth`. */
export function oddRows(
  { table, from, to }: RowRange,
  times: Float64Array,
  minWidth: number,
  maxWidth: number
): Int32Array {
  const rows = allocate(Int32Array, to - from);
  const count = kernels().listOddRows(
    ...addressesOf(table),
    from,
    to,
    times.byteOffset,
    minWidth,
    maxWidth,
    rows.byteOffset
  );
  return rows.subarray(0, count);
}

/** Writes whole milliseconds, or NaN for a cell that is no number and for a time outside `least` to `most`. */
export function readEpochs(
  { table, from, to }: RowRange,
  column: number,
  { ticksPerSecond, least, most }: { ticksPerSecond: number; least: number; most: number },
  times: Float64Array
): void {
  kernels().readEpochs(...addressesOf(table), from, to, column, ticksPerSecond, least, most, times.byteOffset);
}

export function numberRows(table: CellTable, rows: Int32Array, columns: readonly number[]): Numbering {
  return numberKeys(rows.length, columns.length, (keys) => copyKeys(table, rows, columns, keys, columns.length));
}

/**
 * Numbers rows by the hour that they lie in, and gives the milliseconds into it. Those are cut out of `clockColumn`, or
 * added up from `parts`. They are NaN where a part is out of range, and 0 where the cell has no minutes to cut.
 */
export function numberHours(
  table: CellTable,
  rows: Int32Array,
  { columns, clockColumn, parts }: { columns: readonly number[]; clockColumn: number; parts: readonly ClockPart[] }
): Numbering & { readonly intoHour: Float64Array } {
  const { length } = rows;
  const intoHour = allocate(Float64Array, length);
  kernels().fillProgression(length, intoHour.byteOffset, 0, 0, 0);
  for (const { column, unit, limit } of parts) {
    kernels().addClockPart(length, rows.byteOffset, ...addressesOf(table), column, unit, limit, intoHour.byteOffset);
  }
  const stride = columns.length + 2;
  const numbering = numberKeys(length, stride, (keys) => {
    copyKeys(table, rows, [...columns, clockColumn], keys, stride);
    kernels().cutMinutes(length, keys + 8 * columns.length, stride, intoHour.byteOffset);
  });
  return { ...numbering, intoHour };
}

/** How many rows have each code. */
export function countByCode(codes: Float64Array, codeCount: number): Int32Array {
  const counts = allocate(Int32Array, codeCount + 1).fill(0);
  kernels().countCodes(codes.length, codes.byteOffset, counts.byteOffset);
  return counts;
}

/** The rows of each code, in their order. */
export function splitRows(rows: Int32Array, codes: Float64Array, codeCount: number): Int32Array[] {
  const offsets = countByCode(codes, codeCount);
  const sorted = allocate(Int32Array, rows.length);
  kernels().countsToOffsets(codeCount, offsets.byteOffset);
  kernels().scatterRows(rows.length, rows.byteOffset, codes.byteOffset, offsets.byteOffset, sorted.byteOffset);
  return Array.from({ length: codeCount }, (_, code) => sorted.subarray(offsets[code - 1] ?? 0, offsets[code]));
}

/** The rows' times and lines, and whether each time is later than the one before, and than `latest`. */
export function takeRowTimes(
  table: CellTable,
  rows: Int32Array,
  allTimes: Float64Array,
  latest: number
): { times: Float64Array; lines: Float64Array; ascends: boolean } {
  const times = allocate(Float64Array, rows.length);
  const lines = allocate(Float64Array, rows.length);
  const input = [rows.length, rows.byteOffset, table.rows.byteOffset, allTimes.byteOffset, latest] as const;
  return { times, lines, ascends: kernels().takeRowTimes(...input, times.byteOffset, lines.byteOffset) === 1 };
}

export function takeNumbers(
  table: CellTable,
  rows: Int32Array,
  column: number,
  allTimes: Float64Array,
  { kinds, least, most, isWhole, refused, listsQuotedEmpty }: NumberFilter
): TakenNumbers {
  const { length } = rows;
  const times = allocate(Float64Array, length);
  const values = allocate(Float64Array, length);
  const others = allocate(Int32Array, length);
  const counts = allocate(Int32Array, 16);
  const extremes = allocate(Float64Array, 2);
  const count = kernels().takeNumbers(
    length,
    rows.byteOffset,
    table.rows.byteOffset,
    table.cells.byteOffset,
    column,
    kinds | (Number(listsQuotedEmpty) << 16),
    least,
    most,
    Number(isWhole),
    refused.length > 0 ? stage(refused) : 0,
    refused.length,
    allTimes.byteOffset,
    times.byteOffset,
    values.byteOffset,
    others.byteOffset,
    counts.byteOffset,
    extremes.byteOffset
  );
  return {
    low: extremes[0],
    high: extremes[1],
    times: times.subarray(0, count),
    values: values.subarray(0, count),
    counts,
    others: others.subarray(0, counts[EMPTY]),
  };
}

/** Gives each of the rows' cells the kind and the number that belong to its code. Those lie outside scratch memory. */
export function replaceCells(
  table: CellTable,
  rows: Int32Array,
  column: number,
  { codes, kinds, numbers }: { codes: Float64Array; kinds: Int32Array; numbers: Float64Array }
): void {
  kernels().replaceCells(
    rows.length,
    rows.byteOffset,
    ...addressesOf(table),
    column,
    codes.byteOffset,
    stage(kinds),
    stage(numbers)
  );
}

function addressesOf({ rows, cells }: CellTable): [rows: number, cells: number] {
  return [rows.byteOffset, cells.byteOffset];
}

function copyKeys(table: CellTable, rows: Int32Array, columns: readonly number[], keys: number, stride: number): void {
  columns.forEach((column, index) =>
    kernels().copyKeys(rows.length, rows.byteOffset, ...addressesOf(table), column, keys + 8 * index, stride)
  );
}

function numberKeys(count: number, stride: number, writeKeys: (address: number) => void): Numbering {
  const codes = allocate(Float64Array, count);
  const firsts = allocate(Int32Array, count);
  const distinct = withScratch(() => {
    const bits = 33 - Math.clz32(count);
    const keys = allocate(Int32Array, 2 * count * stride).byteOffset;
    const table = allocate(Int32Array, 1 << bits).byteOffset;
    writeKeys(keys);
    return kernels().numberKeys(count, keys, stride, codes.byteOffset, firsts.byteOffset, table, bits);
  });
  return { codes, firsts: firsts.subarray(0, distinct) };
}
