// Sniffs JSON records and InfluxDB's line protocol.
import type { Path } from '../../../paths/path.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { RecordScanner, SERIES_KEY, TIME_KEY } from '../cells/record-scanner.ts';
import { isUnit } from '../cells/units.ts';
import { type ImportContext, unreadable } from '../import-context.ts';
import { timeNameStrength } from './column-names.ts';
import { type HeaderCell, headingsOf } from './heading.ts';
import { guessLayout } from './layout.ts';
import { Sampler, type SampleRow } from './sample.ts';
import type { KeyedSchema } from './schema.ts';

/** Thrown for JSON that holds its times in lists, and not in records. It has to be read as one document. */
export class NoRecords extends Error {}

/** `[Time],[Value]` is the header of a CSV file. */
export function isJson(head: string): boolean {
  return /^(?:(?:```|\/\/|#)[^\n]*\n)*\s*(?:\{\s*["}]|\[[\s[]*(?:[{\]"]|-?\d+(?:\.\d+)?\s*,))/.test(head.slice(0, 256));
}

export function isLineProtocol(head: string): boolean {
  const first = head.split('\n').find((line) => !/^\s*(?:#|$)|^CREATE DATABASE/.test(line)) ?? '';
  const [series, fields, time, more] = first
    .trim()
    .replace(/\\./g, '_')
    .replace(/"[^"]*"/g, '_')
    .split(' ');
  const arePairs = (pairs: readonly string[]): boolean => pairs.every((pair) => /^[^=]+=[^=]+$/.test(pair));
  return /^-?\d+$/.test(time ?? '') && !more && arePairs(series.split(',').slice(1)) && arePairs(fields.split(','));
}

export function sniffJson(sample: Uint8Array, head: string, context: ImportContext, texts: CellTexts): KeyedSchema {
  const start = wrappedListStart(head);
  const { rows, keys } = sampleRecords(sample, { syntax: 'json', start }, context, texts);
  const isListed = (path: Path): boolean => path.some((key) => /^\d+$|^\d{4}-\d\d-\d\d/.test(key));
  const timeKeys = keys.filter((path) => path.some((key) => timeNameStrength(key) === 2));
  if (rows.length === 0 || (keys.some(isListed) && timeKeys.every(isListed) && !hasOwnDate(rows[0], keys, isListed))) {
    throw new NoRecords();
  }
  // As in {"unit": "Wh", "values": [{"date": ..., "value": ...}]}.
  const unit = /"(?:[Uu]nits?|UNITS?|uom|UoM|UOM)"\s*:\s*"([^"\\]+)"[^{}]*$/.exec(
    texts.decodeAll(sample.subarray(0, start))
  )?.[1];
  const unitOf = (path: Path): string | undefined =>
    unit && isUnit(unit) && path.at(-1) === 'value' ? unit : undefined;
  const header = keys.map((path) => ({ ...headerCellOf(path), unit: unitOf(path) }));
  const { options } = context;
  const headings = headingsOf(header, options);
  return {
    syntax: 'json',
    format: 'JSON',
    options,
    start,
    keys,
    headings,
    layout: guessLayout(headings, rows, {}, context),
  };
}

export function sniffLineProtocol(sample: Uint8Array, context: ImportContext, texts: CellTexts): KeyedSchema {
  const { rows, keys } = sampleRecords(sample, { syntax: 'line protocol', start: 0 }, context, texts);
  if (rows.length === 0) {
    throw unreadable('It has no whole line of line protocol.');
  }
  const options = { ...context.options, timeColumns: [TIME_KEY], tags: [SERIES_KEY] };
  const headings = headingsOf(keys.map(headerCellOf), options);
  const layout = {
    ...guessLayout(headings, rows, {}, { ...context, options }),
    unitColumn: undefined,
    hasSeriesKeys: true,
  };
  return { syntax: 'line protocol', format: 'InfluxDB line protocol', options, start: 0, keys, headings, layout };
}

export function headerCellOf(path: Path): HeaderCell {
  return { text: path[path.length - 1], above: path.slice(0, -1).map((key) => key || '_') };
}

function sampleRecords(
  sample: Uint8Array,
  schema: Pick<KeyedSchema, 'syntax' | 'start'>,
  context: ImportContext,
  texts: CellTexts
): { rows: SampleRow[]; keys: readonly Path[] } {
  const scanner = new RecordScanner({ ...schema, keys: [] }, texts, () => undefined);
  const sampler = new Sampler(context, texts);
  scanner.scan(sample, true, sampler.take);
  return { rows: sampler.rows, keys: scanner.keys };
}

function hasOwnDate({ cells }: SampleRow, keys: readonly Path[], isListed: (path: Path) => boolean): boolean {
  return keys.some((path, column) => {
    const isTime =
      cells[column]?.kind === 'date' || (cells[column]?.kind === 'number' && timeNameStrength(path.join('.')) > 0);
    return isTime && !isListed(path);
  });
}

/** Where the list of records begins in a file such as `{"station": "x", "data": [{...}]}`, or 0 in any other. */
function wrappedListStart(head: string): number {
  const isObject = /^\s*\{/.test(head);
  const isLines = /\}[ \t]*[\r\n]\s*\{/.test(head);
  const lists = [...head.matchAll(/:\s*\[(?=\s*\{((?:[^[\]}]|\[[^[\]{]*\])*))/g)];
  // A list that describes the columns may come first.
  const hasTime = ([, record]: RegExpMatchArray): boolean =>
    [...record.matchAll(/"([^"]*)"\s*:/g)].some(([, key]) => timeNameStrength(key) > 0);
  const list = lists.find(hasTime) ?? lists.at(0);
  if (!isObject || isLines || !list) {
    return 0;
  }
  const start = list.index + list[0].length - 1;
  const before = head.slice(0, start).replace(/"(?:[^"\\]|\\.)*"/g, '');
  if (before.split('[').length > before.split(']').length) {
    // A list within a list has siblings, which are other series.
    throw new NoRecords();
  }
  return start;
}
