import { valueAt } from '../../../src/series/column.ts';
import { DEFAULT_LIMITS, type Limits } from '../../../src/limits/limits.ts';
import { importFile } from '../../../src/sources/files/import-file.ts';
import type { ImportOptions } from '../../../src/sources/files/import-options.ts';
import { bytesSource, type ImportedSeries } from '../../../src/sources/files/import-types.ts';
import { MemorySink } from '../../../src/sources/files/memory-sink.ts';
import { type ImportReport, warningsOf } from '../../../src/sources/files/report/report.ts';
import { WEB_HOST } from '../../../src/host/web-host.ts';

export interface ReadSettings {
  /** The size of the pieces in which the bytes arrive. */
  stepBytes?: number;
  deliveryPoints?: number;
  limits?: Partial<Limits>;
}

/** Reads content as the file `f.csv`. Series go by their ids without `root.f.`. */
export async function read(
  content: string | Uint8Array,
  options: ImportOptions = {},
  { limits, ...request }: ReadSettings = {}
) {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  const sink = new MemorySink();
  const environment = { host: WEB_HOST, limits: { ...DEFAULT_LIMITS, ...limits } };
  const { report } = await importFile({ name: 'f.csv', source: bytesSource(bytes), options }, environment, {
    ...request,
    sink,
  });
  return digest(sink.series(), report);
}

function digest(series: ImportedSeries[], report: ImportReport) {
  const by = <T>(pick: (one: ImportedSeries) => T) =>
    Object.fromEntries(series.map((one) => [one.info.id.replace(/^root\.f\./, ''), pick(one)]));
  return {
    report,
    series: by((one) => one.series),
    values: by((one) => Array.from(one.series.times, (_, i) => valueAt(one.series, i))),
    times: by((one) => [...one.series.times]),
    types: by(({ info }) => info.type),
    units: by(({ info }) => info.unit),
    warnings: warningsOf(report),
    notes: report.issues.filter(({ severity }) => severity === 'info').map(({ text }) => text),
  };
}

export function lines(...rows: string[]) {
  return `${rows.join('\n')}\n`;
}

/** A file with a row a minute, and the given cells after each time. */
export function column(header: string, cells: string[], separator = ',') {
  return lines(`time${separator}${header}`, ...cells.map((cell, i) => `${minute(i)}${separator}${cell}`));
}

export function minute(index: number) {
  return new Date(Date.UTC(2024, 0, 31, 12, index)).toISOString();
}
