// A file that holds several others: the files of a zip, the sheets of a workbook, or the tables of a JSON document.
import { QueryError } from '../../../diagnostics/errors.ts';
import { groupDigits, limitError } from '../../../limits/limits.ts';
import { spanOf } from '../../../time/time-range.ts';
import { type ImportEnvironment, unreadable } from '../import-context.ts';
import { importFile } from '../import-file.ts';
import type { ByteSource, FileToImport, ImportRequest, ImportResult } from '../import-types.ts';
import { MemorySink } from '../memory-sink.ts';
import type { ImportReport, Issue, SeriesReport } from '../report/report.ts';
import { fewRoots, issueOf } from './reports.ts';

export interface Member {
  /** Names it in messages. */
  readonly label: string;
  open(): Promise<FileToImport>;
}

/** UTF-8 text that was made from a part of a file. */
export function convertedSource(text: Uint8Array): ByteSource {
  return {
    size: text.length,
    read: async (offset, length) => text.subarray(offset, offset + length),
    convert() {
      const pieces = text.length > 0 ? [text] : [];
      return { consumed: text.length, next: async () => pieces.pop() };
    },
  };
}

/** A member that cannot be read gets a warning, unless none can. */
export async function importMembers(
  members: readonly Member[],
  { name, source, format }: Pick<FileToImport, 'name' | 'source'> & { readonly format: string },
  environment: ImportEnvironment,
  request: ImportRequest
): Promise<ImportResult> {
  const results: Array<ImportResult & { label: string }> = [];
  const failures: Issue[] = [];
  const series = new Map<string, SeriesReport>();
  const isSingle = members.length === 1;
  let points = 0;
  for (const [index, { label, open }] of members.entries()) {
    const sink = new MemorySink();
    const onProgress = (): void => request.onProgress?.({ loaded: (source.size * index) / members.length });
    try {
      const result = await importFile(await open(), environment, { sink, onProgress });
      const clash = result.report.series.find(({ id, type }) => (series.get(id)?.type ?? type) !== type);
      if (clash) {
        throw unreadable(`It gives ${clash.id} another type than an earlier one does.`);
      }
      results.push({ ...result, label });
      result.report.series.forEach((one) =>
        series.set(one.id, { ...one, points: one.points + (series.get(one.id)?.points ?? 0) })
      );
    } catch (error) {
      if (!(error instanceof QueryError) || error.kind !== 'data' || isSingle) {
        throw error;
      }
      failures.push(issueOf('warning', `${label} is left out. ${error.message}`));
      continue;
    }
    points += sink.points;
    checkPoints(request.deliveryPoints ? 0 : points, environment);
    await request.sink.append(sink.series());
  }
  if (results.length === 0) {
    throw unreadable(failures[0]?.text ?? 'It holds no table of times and values.');
  }
  const reports = results.map(({ report, label }) => (isSingle ? report : labelled(report, label)));
  const total = (count: 'rows' | 'skippedRows' | 'skippedCells' | 'repeatedTimes'): number =>
    reports.reduce((sum, one) => sum + one[count], 0);
  const guesses = reports.flatMap((report) => report.guesses).filter(({ setting }) => isSingle || setting !== 'prefix');
  const report: ImportReport = {
    name,
    format,
    columns: [...new Set(reports.flatMap(({ columns }) => columns))],
    rows: total('rows'),
    skippedRows: total('skippedRows'),
    skippedCells: total('skippedCells'),
    repeatedTimes: total('repeatedTimes'),
    span: spanOf(reports.map(({ span }) => span)),
    series: [...series.values()],
    guesses: guesses.filter(
      ({ setting, doubt }, i) => doubt || guesses.findIndex((other) => other.setting === setting) === i
    ),
    issues: [...failures, ...reports.flatMap(({ issues }) => issues)],
  };
  return { report, roots: fewRoots(results.flatMap(({ roots }) => roots)), lastLine: 'ended' };
}

function labelled(report: ImportReport, label: string): ImportReport {
  return {
    ...report,
    guesses: report.guesses.map((guess) => ({ ...guess, doubt: guess.doubt && `${label}: ${guess.doubt}` })),
    issues: report.issues.map((issue) => ({ ...issue, text: `${label}: ${issue.text}` })),
  };
}

function checkPoints(points: number, { limits }: ImportEnvironment): void {
  if (points > limits.points) {
    throw limitError(limits, 'points', {
      found: `It holds at least ${groupDigits(points)} points`,
      advice: 'Split it',
    });
  }
}
