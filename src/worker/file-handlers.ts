import { QueryError } from '../diagnostics/errors.ts';
import type { Host } from '../host/host.ts';
import { limitsFrom } from '../limits/limits.ts';
import type { FileStatus } from '../query/remote/protocol.ts';
import { type ByteSource, bytesSource, type FileToImport } from '../sources/files/import-types.ts';
import { firstLinesOf, previewFile } from '../sources/files/preview.ts';
import { readSideCars, sideCarNames, sideCarOf } from '../sources/files/folder/side-cars.ts';
import { checkOptions, type ImportOptions } from '../sources/files/import-options.ts';
import { bytesOf, type InlineFile } from '../sources/files/inline-file.ts';
import type { ImportReport } from '../sources/files/report/report.ts';
import type { CallContext } from './call-context.ts';
import { cancelled } from './protocol/channel.ts';
import { type Sparkline, sparklineOf } from '../assist/sparkline.ts';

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
  readonly sparklines: ReadonlyArray<Sparkline | undefined>;
}

export const FILE_HANDLERS = {
  /** Reads a file without keeping it. Its progress is the share of the bytes that is done. */
  async previewFile(request: PreviewRequest, context: CallContext): Promise<Preview> {
    const { host, settings, cancellation, progress, folder } = context;
    const { file, options } = await fileOf(request, context);
    const onProgress = ({ loaded }: { loaded: number }): void => {
      if (cancellation.aborted) {
        throw cancelled();
      }
      progress(loaded / (file?.source.size ?? 1));
    };
    const preview = file
      ? await previewFile(file, { host, limits: limitsFrom(settings.limits) }, onProgress)
      : await folder?.call('preview', { name: request.name, options });
    if (!preview) {
      throw new QueryError('source', 'It is no longer in the data folder.');
    }
    const { report, series } = preview;
    return {
      report,
      sparklines: series.map((one) => (one && report.span ? sparklineOf(one, report.span) : undefined)),
    };
  },

  async firstLines(request: PreviewRequest, context: CallContext): Promise<readonly string[]> {
    const { host, settings, folder } = context;
    const { file, options } = await fileOf(request, context);
    const lines = file
      ? firstLinesOf(file, { host, limits: limitsFrom(settings.limits) })
      : folder?.call('firstLines', { name: request.name, options });
    return (await lines) ?? [];
  },

  /** How far the backend is with each file of the folder. */
  async folderStatus(_: undefined, { folder }: CallContext): Promise<readonly FileStatus[]> {
    return (await folder?.call('status', {})) ?? [];
  },

  /** What the file's own side-car says. */
  fileOptions({ name }: { name: string }, context: CallContext): Promise<ImportOptions> {
    return optionsIn([sideCarOf(name)], context);
  },
};

/** The options that count for a file, and the file itself if it is in the browser. */
async function fileOf(
  request: PreviewRequest,
  context: CallContext
): Promise<{ file?: FileToImport; options: ImportOptions }> {
  const { name, content, inFolder } = request;
  const inherited = inFolder ? await optionsIn(sideCarNames(name).slice(0, -1), context) : {};
  const options = { ...inherited, ...checkOptions(request.options) };
  return { options, file: content && { name, source: sourceOf(content, context.host), options } };
}

async function optionsIn(names: readonly string[], { sideCars: folder, host }: CallContext): Promise<ImportOptions> {
  const entries = (await folder?.list()) ?? [];
  const present = names.flatMap((name) => entries.find((entry) => entry.name === name) ?? []);
  return folder ? readSideCars(present, folder, host) : {};
}

function sourceOf(content: Blob | InlineFile, host: Host): ByteSource {
  if (!(content instanceof Blob)) {
    return bytesSource(bytesOf(content, host));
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
