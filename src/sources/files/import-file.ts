import { groupDigits, limitError } from '../../limits/limits.ts';
import { parsePath, type Path } from '../../paths/path.ts';
import { openText } from './bytes/text-reader.ts';
import { prefixOf } from './file-names.ts';
import { formatOf } from './formats/formats.ts';
import { fewRoots } from './formats/reports.ts';
import type { ImportEnvironment } from './import-context.ts';
import { importText } from './import-text.ts';
import type { FileToImport, ImportRequest, ImportResult } from './import-types.ts';
import { NoRecords } from './sniffer/keyed-records.ts';

const HEAD_BYTES = 64 * 1024;
const FULL_PATH = /root(?:\.(?:(?:`[^`]*`)+|[^.`,;|"\s([]+))+/g;
const ANYWHERE: readonly Path[] = [['root']];

/** A part of the cache's key. Raise it whenever a file may give other series, or the cache changes its layout. */
export const IMPORTER_VERSION = 2;

/** Reads a file of any format into the request's sink. Throws a QueryError that says why a file cannot be read. */
export async function importFile(
  file: FileToImport,
  environment: ImportEnvironment,
  request: ImportRequest
): Promise<ImportResult> {
  checkFileSize(file.source.size, environment);
  const format = await formatOf(file);
  if (format) {
    return format.read(file, environment, request);
  }
  try {
    return await importText(file, environment, request);
  } catch (error) {
    if (!(error instanceof NoRecords)) {
      throw error;
    }
    return (await import('./formats/json/document.ts')).importJsonDocument(file, environment, request);
  }
}

export function checkFileSize(size: number, { limits }: Pick<ImportEnvironment, 'limits'>): void {
  if (size > limits.fileBytes) {
    throw limitError(limits, 'fileBytes', { found: `It has ${groupDigits(size)} bytes`, advice: 'Split it' });
  }
}

/** Paths that a file's series lie at or under, as far as a quick look at it tells. */
export async function rootsOfFile(file: FileToImport, environment: ImportEnvironment): Promise<readonly Path[]> {
  try {
    const format = await formatOf(file);
    return await (format ? (format.roots?.(file, environment) ?? ANYWHERE) : rootsOfText(file, environment));
  } catch {
    // Its import will fail in the same way.
    return [prefixOf(file.name, file.options.prefix)];
  }
}

/** Only a full path leads out of a text file's own branch. A header lists them all, but a column of them may hold any. */
async function rootsOfText(
  { name, source, options }: FileToImport,
  environment: ImportEnvironment
): Promise<readonly Path[]> {
  const bytes = await (
    await openText(source, environment, { encoding: options.encoding, stepBytes: HEAD_BYTES })
  ).next();
  const text = environment.host.decodeText(bytes?.subarray(0, HEAD_BYTES) ?? new Uint8Array(0), 'utf-8');
  const own = prefixOf(name, options.prefix);
  const first = text.indexOf('root.');
  if (first < 0) {
    return [own];
  }
  const [header] = text.slice(first).split(/[\r\n]/, 1);
  const isHeader = first + header.length < text.length && !text.includes('root.', first + header.length);
  // The last level may have been cut at a space or a bracket.
  const devices = header.match(FULL_PATH)?.map((path) => parsePath(path)?.slice(0, -1) ?? ['root']);
  return isHeader && devices ? fewRoots([own, ...devices]) : [own, ...ANYWHERE];
}
