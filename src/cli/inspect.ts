import { groupDigits } from '../limits/limits.ts';
import { flagOf } from '../sources/files/import-options.ts';
import type { ImportReport } from '../sources/files/report/report.ts';
import { counted, lossesOf, summaryOf } from '../sources/files/report/report-text.ts';
import type { Command } from './command.ts';
import { readDataFiles } from '../node/data-files.ts';
import { choiceOf, LIMIT, limitsOf, ZONE, zoneOf } from './flags.ts';
import { IMPORT_FLAGS, importOptionsOf } from './import-flags.ts';
import { importProgressBar } from './output/progress-bar.ts';
import { printable } from './output/terminal-text.ts';
import { printMessage, UsageError, write } from './terminal.ts';

const SHOWN_SERIES = 200;

export const INSPECT: Command = {
  usage: 'inspect FILE... [options]',
  summary: 'Prints how files or folders are read: their series, the guesses made, and all that was skipped.',
  flags: {
    Options: { zone: ZONE, format: { value: 'FORMAT', help: 'table (the default) or json' }, limit: LIMIT },
    'Correcting how files are read': IMPORT_FLAGS,
  },
  examples: [
    'inspect logger.csv',
    'inspect logger.csv --date-order dmy --time-zone Europe/Berlin',
    'inspect - < logger.csv',
  ],
  async run(args) {
    const format = choiceOf(args, 'format', ['table', 'json']);
    if (args.positionals.length === 0) {
      throw new UsageError('Name a file or a folder to inspect.');
    }
    const settings = { overrides: importOptionsOf(args), zone: zoneOf(args), limits: limitsOf(args) };
    const { files } = await readDataFiles(args.positionals, { ...settings, onProgress: importProgressBar() });
    for (const [index, { name, content, failure }] of files.entries()) {
      if (format === 'json') {
        await write([JSON.stringify(content?.report ?? { name, error: { message: failure?.message } }), '\n']);
      } else if (content) {
        await write([index > 0 ? '\n' : '', ...describe(content.report).map((line) => `${printable(line)}\n`)]);
      } else {
        printMessage('Error', failure?.message ?? '');
      }
    }
    return files.every(({ content }) => content);
  },
};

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
