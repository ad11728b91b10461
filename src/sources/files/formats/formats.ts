import type { Path } from '../../../paths/path.ts';
import { asciiText } from '../bytes/ascii.ts';
import type { ImportEnvironment } from '../import-context.ts';
import type { FileToImport, ImportRequest, ImportResult } from '../import-types.ts';

const MAGIC_BYTES = 8;

/** Reads the files of one format. It keeps the contracts of `importFile` and `rootsOfFile`. */
export interface FormatReader {
  readonly read: (file: FileToImport, environment: ImportEnvironment, request: ImportRequest) => Promise<ImportResult>;
  /** Without it, the series may lie anywhere until the file has been read. */
  readonly roots?: (file: FileToImport, environment: ImportEnvironment) => Promise<readonly Path[]>;
}

interface BinaryFormat {
  /** Matches the file's first bytes. */
  readonly magic: RegExp;
  load(): Promise<FormatReader>;
}

const BINARY_FORMATS: readonly BinaryFormat[] = [
  { magic: /^TsFile(?:[\x01-\x08]|00)/, load: async () => (await import('./tsfile/tsfile.ts')).TSFILE },
  { magic: /^PAR1/, load: async () => (await import('./parquet/parquet.ts')).PARQUET },
  { magic: /^PK(?:\x03\x04|\x05\x06)/, load: async () => (await import('./zip/archive.ts')).ARCHIVE },
];

/** The reader for a file, or nothing for CSV and JSON records. */
export async function formatOf({ source }: FileToImport): Promise<FormatReader | undefined> {
  if (source.convert) {
    return undefined;
  }
  const head = await source.read(0, Math.min(MAGIC_BYTES, source.size));
  const magic = asciiText(head, 0, head.length);
  return BINARY_FORMATS.find((format) => format.magic.test(magic))?.load();
}
