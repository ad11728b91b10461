// Reads Parquet: a table with a column of times, some tags, and columns of values.
import type { FileMetaData } from 'hyparquet';
import { parquetMetadata, parquetSchema } from 'hyparquet/src/metadata.js';
import { QueryError } from '../../../../diagnostics/errors.ts';
import { applyBinary, progression, scale } from '../../../../kernels/elementwise.ts';
import { encodeValues, MAX_CODES, sortByCode } from '../../../../kernels/grouping.ts';
import { combineMasks, countMask, keepMasked, maskWithin } from '../../../../kernels/masks.ts';
import { groupDigits } from '../../../../limits/limits.ts';
import type { Path } from '../../../../paths/path.ts';
import { type Column, takeExact, valueAt } from '../../../../series/column.ts';
import type { Run } from '../../../../series/runs.ts';
import { readRange } from '../../bytes/byte-stream.ts';
import { ownBuffer } from '../../bytes/views.ts';
import { prefixOf } from '../../file-names.ts';
import { type ImportEnvironment, quoted, unreadable } from '../../import-context.ts';
import { settingName } from '../../import-options.ts';
import type { ByteSource, FileToImport, ImportRequest, ImportResult } from '../../import-types.ts';
import { Diagnostics } from '../../report/diagnostics.ts';
import { findColumn, type Heading, headingsOf } from '../../sniffer/heading.ts';
import { headerCellOf } from '../../sniffer/keyed-records.ts';
import { BlockUnpacker } from '../block-unpacker.ts';
import type { FormatReader } from '../formats.ts';
import { issueOf, listOf } from '../reports.ts';
import { SeriesCollector } from '../series-collector.ts';
import { check } from './column-chunk.ts';
import { type Leaf, leavesOf } from './leaves.ts';
import { findTags, findTimeColumn, timeReaderFor } from './roles.ts';
import { readColumn } from './row-group.ts';

const FOOTER_BYTES = 8;
/** Folders that split a table by time are no part of its series' paths. */
const TIME_FOLDER = /^(?:year|month|day|hour|week|date|dt|ds)=/i;

export const PARQUET: FormatReader = {
  read: (file, environment, request) => read(file, environment, request).catch(explainDamage),
  async roots(file) {
    const leaves = leavesOf(parquetSchema(await readMetadata(file.source)));
    const headings = headingsOfLeaves(leaves, file);
    return headings.some(({ isFullPath }) => isFullPath) ? [['root']] : [prefixOfTable(file)];
  },
};

async function read(file: FileToImport, environment: ImportEnvironment, request: ImportRequest): Promise<ImportResult> {
  const { name, source, options } = file;
  const diagnostics = new Diagnostics(options);
  const context = { ...environment, name, options, corrections: {}, diagnostics };
  const metadata = await readMetadata(source);
  const leaves = leavesOf(parquetSchema(metadata));
  const headings = headingsOfLeaves(leaves, file);
  const timeAt = findTimeColumn(leaves, headings, context);
  const readTimes = timeReaderFor(leaves[timeAt], context);
  const ignored = options.ignore?.map((column) => findColumn(headings, column, 'ignore')) ?? [];
  const wanted = headings.filter(
    (heading, index) =>
      !leaves[index].time &&
      index !== timeAt &&
      !ignored.includes(heading) &&
      !heading.label.startsWith('__index_level_')
  );
  const unsupported = wanted.filter((heading) => !leaves[headings.indexOf(heading)].type);
  const chunks = { source, leaves, unpacker: new BlockUnpacker(environment), host: environment.host };
  const collector = new SeriesCollector(file, environment, request);
  let tags: string[] | undefined;
  let rows = 0;
  let timedRows = 0;
  for (const [number, group] of metadata.row_groups.filter((one) => one.num_rows > 0).entries()) {
    collector.checkRoomFor(Number(group.num_rows) * Math.max(1, wanted.length));
    const times = readTimes(await readColumn(group, timeAt, chunks));
    const columns = new Map<Heading, Column>();
    for (const heading of wanted.filter((one) => !unsupported.includes(one))) {
      columns.set(heading, await readColumn(group, headings.indexOf(heading), chunks));
    }
    tags ??= findTags(columns, times, context);
    collect(times, columns, tags, prefixOfTable(file), collector);
    rows += times.length;
    timedRows += countMask(maskKnown(times));
    await collector.advance((source.size * (number + 1)) / metadata.row_groups.length);
  }
  const skippedRows = rows - timedRows;
  const labels = listOf(unsupported.map(({ label }) => quoted(label)));
  const issues = [
    issueOf('warning', `Rows without a readable time are left out: ${groupDigits(skippedRows)}.`, skippedRows),
    issueOf(
      'warning',
      `Columns of lists or of raw bytes are left out: ${labels}. Name them in ${settingName('ignore')} to confirm that.`,
      unsupported.length
    ),
  ];
  return collector.finish({
    format: 'Parquet',
    rows: timedRows,
    skippedRows,
    guesses: diagnostics.guesses(),
    issues: issues.filter(({ count }) => count > 0),
  });
}

function headingsOfLeaves(leaves: readonly Leaf[], { options }: FileToImport): Heading[] {
  const header = leaves.map(({ path }) => headerCellOf(path));
  return headingsOf(header, options);
}

async function readMetadata(source: ByteSource): Promise<FileMetaData> {
  const footer = new DataView(
    ownBuffer(await readRange(source, Math.max(0, source.size - FOOTER_BYTES), FOOTER_BYTES))
  );
  const length = footer.getUint32(0, true) + FOOTER_BYTES;
  check(length < source.size);
  return parquetMetadata(ownBuffer(await readRange(source, source.size - length, length)), { geoparquet: false });
}

/** In a table that is split into folders such as `site=north`, their values are levels, and the files' names are not. */
function prefixOfTable({ name, options }: FileToImport): Path {
  const folders = name.split('/').slice(0, -1);
  const first = folders.findIndex((folder) => folder.includes('='));
  if (first < 0) {
    return prefixOf(name, options.prefix);
  }
  const levels = folders
    .slice(first)
    .filter((folder) => !TIME_FOLDER.test(folder))
    .map((folder) => decoded(folder.replace(/^[^=]*=/, '')) || '_');
  const path = [
    ...(options.prefix === undefined ? ['root', ...folders.slice(0, first)] : prefixOf(name, options.prefix)),
    ...levels,
  ];
  return path.length > 1 ? path : ['root', 'data'];
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Sorts a row group by its tags, and adds each device's points. */
function collect(
  times: Float64Array,
  columns: ReadonlyMap<Heading, Column>,
  tags: readonly string[],
  prefix: Path,
  collector: SeriesCollector
): void {
  const tagColumns = tags.flatMap((tag) => [...columns].find(([{ label }]) => label === tag)?.[1] ?? []);
  const fields = [...columns].filter(([{ label }]) => !tags.includes(label));
  const { codes, firstRows } = numberDevices(tagColumns, times.length);
  const unsorted = [times, progression(times.length), ...fields.map(([, { values }]) => values)];
  const { ranges, columns: sorted } = sortByCode(codes, firstRows.length, unsorted);
  firstRows.forEach((row, device) => {
    const [ownTimes, rows, ...values] = sorted.map((column) => column.subarray(ranges.from[device], ranges.to[device]));
    const levels = tagColumns.map(
      (column) => (Number.isNaN(column.values[row]) ? '' : String(valueAt(column, row)).trim()) || '_'
    );
    fields.forEach(([{ names, isFullPath, unit }, { type, dictionary, exact }], index) => {
      const run = withoutNulls({
        type,
        times: ownTimes,
        values: values[index],
        dictionary,
        exact: exact && takeExact(exact, rows),
      });
      if (run.times.length > 0) {
        collector.add(isFullPath ? names : [...prefix, ...levels, ...names], run, { unit });
      }
    });
  });
}

/** A code for each row, and the first row that has each code. */
interface Numbering {
  readonly codes: Float64Array;
  readonly firstRows: readonly number[];
}

function numberDevices(tags: readonly Column[], rows: number): Numbering {
  const number = (values: Float64Array): Numbering => {
    const firstRows = new Map<number, number>();
    const codesByValue = new Map<number, number>();
    const codes = encodeValues(values, (row) => {
      const code = codesByValue.get(values[row]) ?? codesByValue.size;
      codesByValue.set(values[row], code);
      firstRows.set(code, firstRows.get(code) ?? row);
      return code;
    });
    if (firstRows.size > MAX_CODES / 5) {
      throw unreadable(
        `It has over ${groupDigits(MAX_CODES / 5)} devices. Name fewer columns in ${settingName('tags')}, or split it.`
      );
    }
    return { codes, firstRows: [...firstRows.values()] };
  };
  const one: Numbering = { codes: new Float64Array(rows), firstRows: [0] };
  return tags.reduce(
    ({ codes }, { values }) =>
      number(applyBinary('addValues', scale(codes, { factor: MAX_CODES }), number(values).codes)),
    one
  );
}

function withoutNulls(run: Run): Run {
  const kept = combineMasks('and', maskKnown(run.times), maskKnown(run.values));
  if (countMask(kept) === kept.length) {
    return run;
  }
  const exact = run.exact?.filter((_, row) => kept[row] === 1);
  return { ...run, times: keepMasked(kept, run.times), values: keepMasked(kept, run.values), exact };
}

function maskKnown(values: Float64Array): Uint8Array {
  return maskWithin(values, -Infinity, Infinity);
}

/** The decoders fail in many ways on bytes that are not as they should be. */
function explainDamage(error: unknown): never {
  throw error instanceof QueryError ? error : unreadable('It is a damaged or encrypted Parquet file. Save it again.');
}
