import { cornersOfRanges } from '../../series/downsampling.ts';
import { rangesOfSpans } from '../../series/ranges.ts';
import { type Series, takePoints } from '../../series/series.ts';
import { openText } from './bytes/text-reader.ts';
import { DEFAULT_SIZES } from './cache/sizes.ts';
import { formatOf } from './formats/formats.ts';
import type { ImportEnvironment } from './import-context.ts';
import { importFile } from './import-file.ts';
import type { FileToImport, ImportRequest, SeriesSink } from './import-types.ts';
import { MemorySink } from './memory-sink.ts';
import type { ImportReport } from './report/report.ts';

const PREVIEWED_SERIES = 200;
const SPANS_PER_DELIVERY = 100;
const SHOWN_LINES = 12;
const SHOWN_BYTES = 16 * 1024;
const SHOWN_LINE_LENGTH = 200;

export interface FilePreview {
  readonly report: ImportReport;
  /** For the report's first series: enough of the points for a sparkline. */
  readonly series: ReadonlyArray<Series | undefined>;
}

/** Reads a file without keeping it. */
export async function previewFile(
  file: FileToImport,
  environment: ImportEnvironment,
  onProgress?: ImportRequest['onProgress']
): Promise<FilePreview> {
  const kept = new MemorySink();
  const sink: SeriesSink = {
    append: (all) =>
      kept.append(all.slice(0, PREVIEWED_SERIES).map((one) => ({ ...one, series: downsampled(one.series) }))),
    restart: () => kept.restart(),
  };
  const { report } = await importFile(file, environment, {
    sink,
    deliveryPoints: DEFAULT_SIZES.packPoints,
    onProgress,
  });
  const byId = new Map(kept.series().map(({ info, series }) => [info.id, series.dictionary ? undefined : series]));
  return { report, series: report.series.slice(0, PREVIEWED_SERIES).map(({ id }) => byId.get(id)) };
}

/** The beginning of a text file, also of one that cannot be imported. A file of another format has none. */
export async function firstLinesOf(file: FileToImport, environment: ImportEnvironment): Promise<string[]> {
  const { source, options } = file;
  const head = { ...source, size: Math.min(source.size, SHOWN_BYTES) };
  const read = async (): Promise<Uint8Array | undefined> =>
    (await openText(head, environment, { encoding: options.encoding })).next();
  const bytes = (await formatOf(file)) ? undefined : await read().catch(() => undefined);
  const text = bytes ? environment.host.decodeText(bytes.subarray(0, SHOWN_BYTES), 'utf-8').trimEnd() : '';
  return text === '' ? [] : text.split(/\r\n?|\n/, SHOWN_LINES).map((line) => line.slice(0, SHOWN_LINE_LENGTH));
}

function downsampled(series: Series): Series {
  const { times } = series;
  const width = Math.ceil((times[times.length - 1] - times[0] + 1) / SPANS_PER_DELIVERY);
  return times.length === 0
    ? series
    : takePoints(series, cornersOfRanges(series, rangesOfSpans(times, times[0], width)));
}
