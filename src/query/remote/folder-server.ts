import { type Notice, QueryError } from '../../diagnostics/errors.ts';
import type { QueryContext } from '../../engine/context.ts';
import type { ResultSeries } from '../../engine/result.ts';
import type { Folder } from '../../host/folder.ts';
import { takePoints } from '../../series/series.ts';
import type { FileStore } from '../../sources/files/file-store.ts';
import type { ImportEnvironment } from '../../sources/files/import-context.ts';
import { checkOptions, type ImportOptions } from '../../sources/files/import-options.ts';
import type { FileToImport } from '../../sources/files/import-types.ts';
import { firstLinesOf, previewFile } from '../../sources/files/preview.ts';
import { StreamingDownsampler } from '../frames/downsampling.ts';
import { runHere } from '../run-here.ts';
import type { FolderReply, FolderRequest, RemoteResult, RemoteStatement } from './protocol.ts';

export interface ServedFolder extends ImportEnvironment {
  readonly folder: Folder;
  readonly files: FileStore;
  createContext(zone?: string): QueryContext;
}

/** Answers a browser's request. Only a bug is thrown. */
export async function serveFolder(request: FolderRequest, served: ServedFolder): Promise<FolderReply<unknown>> {
  const notices: Notice[] = [];
  try {
    const context = served.createContext(request.method === 'run' ? request.zone : undefined);
    return { result: await answer(request, served, { ...context, notify: (notice) => notices.push(notice) }), notices };
  } catch (error) {
    if (!(error instanceof QueryError)) {
      throw error;
    }
    const { kind, message, range, fix } = error;
    return { error: { kind, message, range, fix }, notices };
  }
}

async function answer(request: FolderRequest, served: ServedFolder, context: QueryContext): Promise<unknown> {
  const { files } = served;
  switch (request.method) {
    case 'match':
      // The browser reads by itself the series that lie only in the files of the settings.
      return files.inFolder(await files.match(request.pattern, context), context);
    case 'children':
      return files.children(request.parent, context);
    case 'extent':
      return files.extent(request.series, context, request.within);
    case 'partition':
      return files.partition(request.series, request.range, context);
    case 'read':
      return files.read(request.series, request.range, context);
    case 'run':
      return run(request, context);
    case 'status':
      return (await files.files()).map(({ name, progress, failure }) => ({
        name,
        progress,
        failure: failure?.message,
      }));
    case 'preview':
      return previewFile(await fileOf(request, served.folder), served, () => context.budget.checkpoint());
    case 'firstLines':
      return firstLinesOf(await fileOf(request, served.folder), served);
    default:
      throw new QueryError('statement', 'The backend does not know this request. Reload the page.');
  }
}

async function run(statement: RemoteStatement, base: QueryContext): Promise<RemoteResult> {
  const { now, range, ignoreRange, intervalMs, pixels, view, maxPoints } = statement;
  const downsampler = pixels && range && !ignoreRange ? new StreamingDownsampler(range, pixels) : undefined;
  const budget = base.budget.withMaxPoints(maxPoints);
  const { table, series, ...result } = await runHere(statement, {
    ...base,
    budget,
    now,
    range,
    ignoreRange,
    intervalMs,
    pixels,
    downsampler,
  });
  const drawn = (one: ResultSeries): ResultSeries => {
    const isLong = downsampler && !one.axis && !one.windows && one.points.times.length > downsampler.keptWhole;
    return isLong ? { ...one, points: takePoints(one.points, downsampler.choose(one.points)) } : one;
  };
  const views = {
    table: view === 'series' && result.shape !== 'listing' ? undefined : table(),
    series: view === 'table' ? undefined : series().map(drawn),
  };
  return { ...result, ...views, dropped: downsampler?.dropped ?? 0 };
}

async function fileOf(
  { name, options }: { name: string; options: ImportOptions },
  folder: Folder
): Promise<FileToImport> {
  const entry = (await folder.list()).find((one) => one.name === name);
  if (!entry) {
    throw new QueryError('source', 'It is no longer in the data folder.');
  }
  const source = { size: entry.size, read: (offset: number, length: number) => folder.read(name, offset, length) };
  return { name, source, options: checkOptions(options) };
}
