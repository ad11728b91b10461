import { groupDigits } from '../series/limits.ts';
import { flagOf } from '../sources/files/import-options.ts';
import type { ImportReport } from '../sources/files/report/report.ts';
import { counted, lossesOf, summaryOf } from '../sources/files/report/report-text.ts';
import { type DataSettings, readDataFiles } from './data-files.ts';

const SHOWN_SERIES = 200;

/** The import report of each file: for people, or as a line of JSON. `ok` is false if a file cannot be read. */
export async function inspectFiles(
  paths: readonly string[],
  settings: DataSettings,
  format: 'table' | 'json'
): Promise<{ text: string; ok: boolean }> {
  const files = await readDataFiles(paths, settings);
  const texts = files.map(({ name, imported, failure }) => {
    if (format === 'json') {
      return `${JSON.stringify(imported?.report ?? { name, error: { message: failure?.message } })}\n`;
    }
    const lines = imported ? describe(imported.report) : [failure?.message ?? ''];
    // What a file holds must not steer the terminal.
    return lines.map((line) => `${line.replace(/[\0-\x1f\x7f-\x9f]/g, '\ufffd')}\n`).join('');
  });
  return { text: texts.join(format === 'json' ? '' : '\n'), ok: files.every(({ imported }) => imported) };
}

function describe(report: ImportReport): string[] {
  const { name, series, guesses, issues } = report;
  const hidden = series.length - SHOWN_SERIES;
  return [
    `${name}: ${summaryOf(report)}`,
    '',
    'Series',
    ...aligned(
      series.slice(0, SHOWN_SERIES).map(({ id, type, unit = '', points }) => [id, type, unit, counted(points, 'point')])
    ),
    ...(hidden > 0 ? [`  and ${groupDigits(hidden)} more, which --format json lists`] : []),
    '',
    'Settings',
    ...aligned(
      guesses.map(({ setting, value, given }) => [`--${flagOf(setting)}`, given ? 'given' : 'guessed', value])
    ),
    '',
    `Report: ${lossesOf(report)}`,
    ...aligned([
      ...guesses.flatMap(({ doubt }) => (doubt ? [['warning', doubt]] : [])),
      ...issues.map(({ severity, text }) => [severity === 'info' ? 'note' : severity, text]),
    ]),
  ];
}

function aligned(rows: ReadonlyArray<readonly string[]>): string[] {
  const widths = rows[0]?.map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
}
