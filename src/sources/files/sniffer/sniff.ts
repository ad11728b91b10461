import { MAX_ROW_CELLS } from '../../../kernels/scanners.ts';
import { groupDigits } from '../../../limits/limits.ts';
import { SPACE } from '../bytes/ascii.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { type ImportContext, unreadable } from '../import-context.ts';
import { findTableTop } from './header.ts';
import { headingsOf } from './heading.ts';
import { isInfluxHeader } from './influx.ts';
import { isJson, isLineProtocol, sniffJson, sniffLineProtocol } from './keyed-records.ts';
import { knownLayoutOf } from './known-layouts.ts';
import { guessLayout } from './layout.ts';
import { Sampler } from './sample.ts';
import type { CsvSchema, Schema } from './schema.ts';
import { guessDialect, sampleCsv } from './separator.ts';

const HEAD_BYTES = 8192;

/** The beginning of a sample as text, with one character for each byte. */
export function headOf(sample: Uint8Array, { host }: Pick<ImportContext, 'host'>): string {
  return host.decodeText(sample.subarray(0, HEAD_BYTES), 'windows-1252');
}

/** Guesses a text file's schema from its first bytes. Each guess goes to the context's diagnostics. */
export function sniff(sample: Uint8Array, context: ImportContext, allTexts: CellTexts): Schema {
  const head = headOf(sample, context);
  const texts = allTexts.forSample();
  if (isJson(head)) {
    return sniffJson(sample, head, context, texts);
  }
  if (isLineProtocol(head) && context.options.separator === undefined) {
    return sniffLineProtocol(sample, context, texts);
  }
  const known = knownLayoutOf(head);
  const schema = sniffCsv(sample, head, { ...context, options: { ...known?.settings, ...context.options } }, texts);
  return known ? { ...schema, format: `CSV (${known.name})` } : schema;
}

export function checkWidth(cells: number, line: number): void {
  if (cells >= MAX_ROW_CELLS) {
    throw unreadable(
      `Line ${line} has over ${groupDigits(MAX_ROW_CELLS)} cells. Check its line ends, or split the file by columns.`
    );
  }
}

function sniffCsv(sample: Uint8Array, head: string, context: ImportContext, texts: CellTexts): CsvSchema {
  const { options, diagnostics } = context;
  const dialect = guessDialect(sample, head, texts, context);
  const rows = sampleCsv(sample, dialect, new Sampler(context, texts));
  if (rows.length === 0) {
    throw unreadable('It is empty.');
  }
  rows.forEach(({ line, cells }) => checkWidth(cells.length, line));
  const top = findTableTop(rows, options, dialect.separator === SPACE);
  diagnostics.guess('headerLine', top.headerLine === 0 ? 'none' : String(top.headerLine));
  const headings = headingsOf(top.header, options);
  const layout = guessLayout(headings, top.rows, top.hints, context);
  const format = isInfluxHeader(headings.map(({ label }) => label)) ? 'InfluxDB annotated CSV' : 'CSV';
  return { syntax: 'csv', format, options, dialect, top: { ...top, rows: [] }, headings, layout };
}
