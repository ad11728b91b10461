import type { Path } from '../../paths/path.ts';
import { FileReader } from './file-reader.ts';
import type { ImportEnvironment } from './import-context.ts';
import type { FileToImport, ImportRequest, ImportResult } from './import-types.ts';

const HEADER_BYTES = 64 * 1024;

/** Reads CSV or JSON records. */
export async function importText(
  { name, source, options }: FileToImport,
  environment: ImportEnvironment,
  { sink, checkpoint, lastLine, stepBytes, onProgress }: ImportRequest
): Promise<ImportResult> {
  const reader = new FileReader(name, options, environment);
  const imported = await reader.read(source, {
    lastLine,
    stepBytes,
    onProgress: (loaded) => onProgress?.({ loaded, roots: reader.roots }),
  });
  if (checkpoint) {
    await sink.restart();
  }
  await sink.append(imported.series);
  return {
    report: imported.report,
    roots: reader.roots ?? [],
    lastLine: imported.lastLine,
    checkpoint: { offset: source.size },
  };
}

export async function rootsOfText(
  { name, source, options }: FileToImport,
  environment: ImportEnvironment
): Promise<readonly Path[]> {
  const reader = new FileReader(name, options, environment);
  const head = { ...source, size: Math.min(source.size, HEADER_BYTES) };
  await reader.read(head, { lastLine: 'wait' }).catch(() => undefined);
  return reader.roots ?? [['root']];
}
