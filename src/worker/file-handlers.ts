import { QueryError } from '../diagnostics/errors.ts';
import type { Folder } from '../host/folder.ts';
import type { Host } from '../host/host.ts';
import { limitsFrom } from '../limits/limits.ts';
import { type ByteSource, bytesSource, FileReader } from '../sources/files/file-reader.ts';
import { readSideCars, sideCarNames, sideCarOf } from '../sources/files/folder/side-cars.ts';
import { checkOptions, type ImportOptions } from '../sources/files/import-options.ts';
import { bytesOf, type InlineFile } from '../sources/files/inline-file.ts';
import type { ImportReport } from '../sources/files/report/report.ts';
import type { CallContext } from './call-context.ts';
import { cancelled } from './protocol/channel.ts';
import { type Sketch, sketchOf } from './sparkline.ts';

const SKETCHED_SERIES = 200;

export interface PreviewRequest {
  readonly name: string;
  /** Without it, the file is read from the folder. */
  readonly content?: Blob | InlineFile;
  readonly options: ImportOptions;
  /** Whether the settings of the folders above it count. */
  readonly inFolder: boolean;
}

export interface Preview {
  readonly report: ImportReport;
  /** For the first series of the report. One of text has none. */
  readonly sketches: ReadonlyArray<Sketch | undefined>;
}

export const FILE_HANDLERS = {
  /** Reads a file without keeping it. Its progress is the share of the bytes that is done. */
  async previewFile(
    request: PreviewRequest,
    { host, settings, cancellation, progress }: CallContext
  ): Promise<Preview> {
    const { name, content, inFolder } = request;
    const inherited = inFolder ? await optionsIn(sideCarNames(name).slice(0, -1), host) : {};
    const source = content ? sourceOf(content) : await folderSource(name, host.folder);
    const options = { ...inherited, ...checkOptions(request.options) };
    const { series, report } = await new FileReader(name, options, { host, limits: limitsFrom(settings.limits) }).read(
      source,
      {
        onProgress(loaded) {
          if (cancellation.aborted) {
            throw cancelled();
          }
          progress(loaded / source.size);
        },
      }
    );
    const { span } = report;
    return { report, sketches: series.slice(0, SKETCHED_SERIES).map((one) => span && sketchOf(one.series, span)) };
  },

  /** What the file's own side-car says. */
  fileOptions({ name }: { name: string }, { host }: CallContext): Promise<ImportOptions> {
    return optionsIn([sideCarOf(name)], host);
  },
};

async function optionsIn(sideCars: readonly string[], host: Host): Promise<ImportOptions> {
  const entries = (await host.folder?.list()) ?? [];
  const present = sideCars.flatMap((name) => entries.find((entry) => entry.name === name) ?? []);
  return host.folder ? readSideCars(present, host.folder, host) : {};
}

function sourceOf(content: Blob | InlineFile): ByteSource {
  if (!(content instanceof Blob)) {
    return bytesSource(bytesOf(content));
  }
  return {
    size: content.size,
    read: (offset, length) =>
      content
        .slice(offset, offset + length)
        .arrayBuffer()
        .then(
          (buffer) => new Uint8Array(buffer),
          () =>
            Promise.reject(new QueryError('source', 'The browser cannot read it. If it has changed, drop it again.'))
        ),
  };
}

async function folderSource(name: string, folder: Folder | undefined): Promise<ByteSource> {
  const entry = (await folder?.list())?.find((one) => one.name === name);
  if (!folder || !entry) {
    throw new QueryError('source', 'It is no longer in the data folder.');
  }
  return { size: entry.size, read: (offset, length) => folder.read(name, offset, length) };
}
