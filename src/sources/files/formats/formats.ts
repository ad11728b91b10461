import type { Path } from '../../../paths/path.ts';
import type { ImportEnvironment } from '../import-context.ts';
import type { FileToImport, ImportRequest, ImportResult } from '../import-types.ts';

const HEAD_BYTES = 4096;

/** Reads the files of one format. It keeps the contracts of `importFile` and `rootsOfFile`. */
export interface FormatReader {
  readonly read: (file: FileToImport, environment: ImportEnvironment, request: ImportRequest) => Promise<ImportResult>;
  readonly roots: (file: FileToImport, environment: ImportEnvironment) => Promise<readonly Path[]>;
}

interface Format {
  recognises(head: Uint8Array, name: string): boolean;
  load(): Promise<FormatReader>;
}

const FORMATS: readonly Format[] = [];

/** The reader for a file, or nothing for CSV and JSON records. */
export async function formatOf({ name, source }: FileToImport): Promise<FormatReader | undefined> {
  const head = await source.read(0, Math.min(HEAD_BYTES, source.size));
  return FORMATS.find((format) => format.recognises(head, name))?.load();
}
